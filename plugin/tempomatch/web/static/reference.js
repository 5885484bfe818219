// The API's reference page, made from its OpenAPI document.

import { attempt, byId, element } from "./dom.js";
import { table } from "./table.js";

const prose = (text = "") =>
  text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));

function typeOf(schema) {
  if (schema.anyOf)
    return schema.anyOf
      .map(typeOf)
      .filter((type) => type !== "null")
      .join(" | ");
  return schema.enum?.join(" | ") ?? schema.type ?? "";
}

function inputsOf({ parameters = [], requestBody }) {
  const body = requestBody?.content["application/json"]?.schema.properties ?? {};
  const fields = Object.entries(body).map(([name, schema]) => ({ name, in: "body", schema }));
  return [...parameters, ...fields].map(({ name, in: place, required, schema }) => [
    element("code", {}, name),
    required ? `${place}, required` : place,
    typeOf(schema),
    String(schema.default ?? ""),
    element("span", {}, ...prose(schema.description)),
  ]);
}

function entry({ path, method, operation }) {
  const inputs = inputsOf(operation);
  const [first, ...rest] = operation.description.split(/(?<=\.) /);
  const headings = ["name", "in", "type", "default", "meaning"];
  return element(
    "details",
    {},
    element("summary", {}, element("code", {}, `${method.toUpperCase()} ${path}`), ...prose(first)),
    element("p", {}, ...prose(rest.join(" "))),
    inputs.length ? table(`Inputs of ${path}`, headings, inputs) : "",
  );
}

attempt(byId("status"), "Loading…", async () => {
  const { info, paths } = await (await fetch("openapi.json")).json();
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, operation })),
  );
  const groups = Map.groupBy(operations, ({ operation }) => operation.tags[0]);
  const card = ([tag, members]) =>
    element("section", { className: "card" }, element("h2", {}, tag), ...members.map(entry));
  const introduction = element("p", {}, ...prose(info.description));
  document.querySelector("main").append(introduction, ...[...groups].map(card));
});
