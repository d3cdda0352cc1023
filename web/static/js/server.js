// Requests to the page's private routes.

export const OFFLINE = "The server does not answer. Start pumpsel serve again; what you typed is still here.";

export class Refusal extends Error {
  /** errors: [{place, problem}] */
  constructor(errors) {
    super(errors[0].problem);
    this.errors = errors;
  }
}

export const errorsOf = (error) => error.errors ?? [{ place: "page", problem: String(error) }];

/** GET without a body; POST with a form, a file or plain data. */
export async function request(path, body) {
  const raw = body instanceof FormData || body instanceof Blob;
  const options = raw
    ? { method: "POST", body }
    : body && { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await fetch(`/private/${path}`, options).catch(() => {
    throw new Refusal([{ place: "server", problem: OFFLINE }]);
  });
  if (!response.ok) throw new Refusal((await response.json()).errors);
  return response;
}

export function formOf(fields) {
  const form = new FormData();
  for (const [name, values] of Object.entries(fields)) for (const value of [values].flat()) form.append(name, value);
  return form;
}

export const ask = async (path, body) => (await request(path, body)).json();
