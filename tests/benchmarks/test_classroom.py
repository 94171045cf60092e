import pytest

from benchmarks import classroom


@pytest.mark.parametrize(("room_for", "largest"), [(50, 0), (350, 300), (499, 400), (500, 500), (870, 800)])
def test_the_largest_class_is_one_that_was_served_in_time(monkeypatch, room_for, largest):
    def lesson(_server, users, _seconds):
        return classroom.Lesson([0.1 if users <= room_for else 1.0] * 20, cost=0)

    monkeypatch.setattr(classroom, "lesson", lesson)
    assert classroom.largest_class(None, lesson(None, 500, 60)) == largest
