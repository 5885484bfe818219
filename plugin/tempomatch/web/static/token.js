// The token of a server that asks for one. It is kept for as long as the browser tab is open.

import { byId, say } from "./dom.js";

const KEY = "tempomatch-token";
let asking = null;

export const storedToken = () => sessionStorage.getItem(KEY);

/** Resolves once there is a new token to try in place of the `refused` one. */
export function askForToken(refused) {
  if (storedToken() !== refused) return Promise.resolve();
  asking ??= new Promise((resolve) => {
    const dialog = byId("token-dialog");
    say(byId("token-status"), refused ? "The server refused that token." : "", "error");
    dialog.onclose = () => {
      const field = byId("token");
      if (field.validity.valid) sessionStorage.setItem(KEY, field.value);
      field.value = "";
      asking = null;
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}
