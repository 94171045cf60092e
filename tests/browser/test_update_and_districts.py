"""The weekly job, from the districts' file to one district's answer and its update."""

from tests import outbreaks

MARKUP = "<b id=injected>Avon</b>"
LINES = outbreaks.districts_csv(3, weeks=13).replace("District 1", MARKUP).splitlines()


def test_from_the_districts_file_to_one_districts_answer_and_its_update(user, tmp_path):
    without_people = (",".join(line.split(",")[::2] + line.split(",")[3:]) for line in LINES)
    (new := tmp_path / "new.csv").write_text("\n".join(without_people))
    (old := tmp_path / "old.csv").write_text(
        "\n".join(row for row in new.read_text().split("\n") if "06-30" not in row)
    )
    (people := tmp_path / "people.csv").write_text("name,population\ndistrict 2,90000\nDistrikt 3,80000")
    page = user.open("districts").page

    def once_followed(count):
        user.until(lambda: page.locator("#district-rows .open").count() == count)
        user.settle()

    user.choose("Disease", "Cholera")
    user.upload("Upload the districts' reports", old)
    user.until(lambda: page.locator("#district-rows input").count() == 3)
    user.upload("Upload populations", people)
    once_followed(1)
    user.press("“Distrikt 3” (80,000)")
    once_followed(2)
    user.type(f"Population of {MARKUP}", "165,000")
    once_followed(3)
    page.get_by_role("columnheader", name="District").get_by_role("button").click()
    user.settle()
    assert (page.locator("#injected").count(), user.keys["districts.sort"]) == (0, "region")
    assert page.locator("#district-rows .open").all_inner_texts() == [MARKUP, "District 2", "District 3"]

    user.press(MARKUP)
    assert (user.keys["name"], user.keys["today"]) == (f"Cholera in {MARKUP}", "2025-06-23")
    page.get_by_role("link", name="Update").click()
    user.settle().upload("Upload the newer file", old)
    assert "older file" in user.text("#update-question")
    user.upload("Upload the newer file", new)
    user.until(lambda: user.keys["today"] == "2025-06-30")
    assert f"Reported: {LINES[13].split(',')[-1]}," in user.settle().text("#notes")
