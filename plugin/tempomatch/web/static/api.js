// Calls to the server. A refusal becomes an Error with the server's own sentence.

import { askForToken, storedToken } from "./token.js";

const TOO_MANY_JOBS = 429;

/** Ids and times beyond 2^53 would be rounded as numbers, so they stay text. */
const keepingDigits = (key, value, context) =>
  Number.isInteger(value) && !Number.isSafeInteger(value) && context ? context.source : value;

/** A list repeats its parameter, and what is undefined is left out. */
const searchOf = (query) =>
  new URLSearchParams(
    Object.entries(query).flatMap(([name, values = []]) =>
      [values].flat().map((one) => [name, one]),
    ),
  );

async function request(path, { query = {}, ...options } = {}) {
  const token = storedToken();
  const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const url = `api/${path}?${searchOf(query)}`;
  const response = await fetch(url, { ...options, headers }).catch((error) => {
    if (error.name === "AbortError") throw error;
    throw new Error("The server does not answer. Is tempomatch serve still running?");
  });
  if (response.status === 401) {
    await askForToken(token);
    return request(path, { query, ...options });
  }
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  const message = refusal.error ?? `The server answered with status ${response.status}.`;
  throw Object.assign(new Error(message), { status: response.status });
}

async function json(path, options) {
  const response = await request(path, options);
  return JSON.parse(await response.text(), keepingDigits);
}

export const get = (path, query, signal) => json(path, { query, signal });

export const remove = (path, query) => json(path, { method: "DELETE", query });

export function post(path, body = {}, query = {}) {
  const headers = { "Content-Type": "application/json" };
  return json(path, { method: "POST", headers, body: JSON.stringify(body), query });
}

export const upload = (file) =>
  json("uploads", { method: "POST", body: file, query: { name: file.name } });

/** Start a procedure, as soon as the server has room for another job. */
async function start(procedure, body) {
  try {
    return await post(procedure, body, { wait: 0 });
  } catch (error) {
    if (error.status !== TOO_MANY_JOBS) throw error;
    await new Promise((resolve) => setTimeout(resolve, 1000));
    return start(procedure, body);
  }
}

/** Run a procedure to its end. */
export async function run(procedure, body) {
  let job = await start(procedure, body);
  while (job.state === "running") job = await get(`jobs/${job.id}`, { wait: 10 });
  if (job.error) throw new Error(job.error);
  return job;
}

/** Save rows in the `format` of the query. A plain link could not send the token. */
export async function download(path, query, name) {
  const response = await request(path, { query });
  save(await response.blob(), `${name}.${query.format}`);
}

export function save(blob, fileName) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  URL.revokeObjectURL(href);
}
