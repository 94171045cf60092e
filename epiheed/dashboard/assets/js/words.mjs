// What the scripts say by themselves, in the page's language. pages/site/shell.py puts the translations in the document.

/** @type {Record<string, string>} */
const translations = JSON.parse(document.getElementById("words")?.textContent ?? "{}");

/**
 * @param {string} english A whole sentence with named blanks, written out so that it can be collected for translators.
 * @param {Record<string, string | number>} values
 */
export function say(english, values = {}) {
  return (translations[english] ?? english).replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
}

// A link may name another language than the browser's, and Dash has no setting for the headers of its requests.
const plainFetch = window.fetch;
window.fetch = (address, options) => {
  if (typeof address !== "string") return plainFetch(address, options);
  const headers = new Headers(options?.headers);
  headers.set("Accept-Language", document.documentElement.lang);
  return plainFetch(address, { ...options, headers });
};
