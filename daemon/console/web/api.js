// Calls the JSON API. Each function throws an Error whose message is fit to show.
import { _ } from "./gettext.js";

const base = "/api/v1/";
const noAnswer = _("The server did not answer.");

/**
 * @param {string} path
 * @param {RequestInit} options
 */
async function call(path, options) {
  const response = await fetch(base + path, options).catch((error) => {
    throw error.name === "AbortError" ? error : new Error(noAnswer);
  });
  if (!response.ok) throw new Error(reasonIn(await response.text()));
  return response;
}

/** @param {string} body */
function reasonIn(body) {
  try {
    return String(JSON.parse(body).error);
  } catch (notJson) {
    return body || noAnswer;
  }
}

/**
 * @param {string} path
 * @param {AbortSignal | null} signal
 */
export function getResponse(path, signal) {
  return call(path, { signal });
}

/**
 * @param {string} path
 * @param {AbortSignal | null} signal
 */
export async function get(path, signal) {
  return (await getResponse(path, signal)).json();
}

/**
 * @param {Session} session
 * @param {string} path
 * @param {object} body
 */
export async function post(session, path, body = {}) {
  const headers = { "Quire-CSRF": session.csrf || "none", "Content-Type": "application/json" };
  return (await call(path, { method: "POST", headers, body: JSON.stringify(body) })).json();
}

/**
 * A GET, or with a body a POST, for somebody who may have shown a badge or a PIN.
 * @param {Session} session
 * @param {string} visit
 * @param {string} path
 * @param {object | null} body
 */
export async function visitCall(session, visit, path, body) {
  const headers = { "Quire-CSRF": session.csrf || "none", "Quire-Visit": visit };
  const options = body ? { method: "POST", headers, body: JSON.stringify(body) } : { headers };
  return (await call(path, options)).json();
}

/**
 * XMLHttpRequest, because fetch cannot tell how far an upload has come.
 * @param {Session} session
 * @param {string} path
 * @param {File} file
 * @param {(percent: number) => void} progress
 * @param {AbortSignal | null} signal
 * @returns {Promise<any>}
 */
export function upload(session, path, file, progress, signal) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", base + path);
    request.setRequestHeader("Quire-CSRF", session.csrf || "none");
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.upload.onprogress = ({ loaded, total }) => progress(Math.floor((100 * loaded) / (total || 1)));
    request.onload = () => {
      if (request.status < 300) resolve(JSON.parse(request.responseText));
      else reject(new Error(reasonIn(request.responseText)));
    };
    request.onerror = () => reject(new Error(_("The upload broke off. Choose the file again.")));
    request.onabort = () => reject(new DOMException("Stopped", "AbortError"));
    if (signal) signal.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * Repeats `work` for as long as the view is shown, but not while nobody can see it. A failure is left to the
 * next turn: main.js says when the server is away.
 * @param {AbortSignal} signal
 * @param {number} milliseconds
 * @param {() => Promise<unknown>} work
 */
export async function poll(signal, milliseconds, work) {
  for (await pause(milliseconds); !signal.aborted; await pause(milliseconds)) {
    if (!document.hidden) await work().catch(() => null);
  }
}
