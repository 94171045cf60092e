// Data files. The server reads one and forgets it, so this tab holds on to the file and sends it again
// whenever the user corrects how it is read.
(() => {
  const app = window.epiheed;
  const LARGEST = 128 * 2 ** 20;
  const files = new Map();
  // A new choice outdates those that were made in its light.
  const OUTDATES = {
    sheet: ["date_column", "region_column", "region", "column", "kind", "dates", "decimal", "weeks", "dated", "measure", "part"],
    encoding: ["date_column", "region_column", "region", "column", "measure", "part"],
    date_column: ["dates", "weeks", "dated"],
    region_column: ["region", "part"],
    region: ["part"],
    measure: ["kind"],
    column: ["kind", "decimal"],
  };

  async function read(slot, { name, folder = false, given = {} }) {
    const file = folder ? "" : files.get(slot);
    if (file === undefined) throw new Error("The file was not kept. Upload it again to change how it is read.");
    if (file.size > LARGEST) throw new Error("The file is larger than 128 MiB. Keep only the rows that you need.");
    document.body.dataset.busy = "true";
    const body = new Blob([JSON.stringify({ name, folder, given }), "\n", file]);
    const response = await app.session.send("_read", body);
    await app.session.edit(`data-read.${slot}`, await response.text());
  }

  function add(file, source) {
    const slot = String(Date.now());
    files.set(slot, file);
    return read(slot, source);
  }

  const sourceOf = (slot) => JSON.parse(app.storage.read([`source.${slot}`])[`source.${slot}`]);

  app.commands.add({
    async dataFile() {
      const file = await app.commands.pickFile(".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods");
      if (file) await add(file, { name: file.name });
    },
    dataPasted: () => add(new Blob([document.querySelector("[name=pasted]").value]), { name: "Pasted cells" }),
    dataAgain(slot) {
      const source = sourceOf(slot);
      const field = source.reading.options.measure ? "measure" : "column";
      const fromThisFile = Object.values(app.storage.read(["source."])).map(JSON.parse).filter(({ name }) => name === source.name);
      const taken = fromThisFile.map(({ reading }) => reading?.choices[field]);
      // A name in brackets stands for a layout, not for a column.
      const unused = Object.keys(source.reading.options[field] ?? {}).find((name) => !taken.includes(name) && name[0] !== "(");
      return add(files.get(slot), { ...source, given: { ...source.given, [field]: unused ?? null, kind: null } });
    },
    dataAfresh: (slot) => read(slot, { ...sourceOf(slot), given: {} }),
    "data-folder": (name) => add("", { name, folder: true }),
    "data-choice"(value, key) {
      const [, slot, field] = key.split(".");
      const source = sourceOf(slot);
      for (const outdated of OUTDATES[field] ?? []) delete source.given[outdated];
      return read(slot, { ...source, given: { ...source.given, [field]: value } });
    },
  });
})();
