// The translations for the browser's language. The server writes this file anew for each request.

export const language = "en";
/** @type {Record<string, string[]>} */
export const entries = {};
