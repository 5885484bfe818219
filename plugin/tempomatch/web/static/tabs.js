// A tab list that works from the keyboard, as the ARIA pattern has it.

import { button } from "./dom.js";

/** Fill `list` with a tab for each key and label of `labels`, and select one. */
export function showTabs(list, labels, onSelect, wanted) {
  const keys = Object.keys(labels);
  const tabs = keys.map((key, index) => button(labels[key], () => select(index), { role: "tab" }));

  function select(chosen) {
    tabs.forEach((tab, index) => {
      tab.ariaSelected = index === chosen;
      tab.tabIndex = index === chosen ? 0 : -1;
    });
    onSelect(keys[chosen]);
  }

  list.onkeydown = (event) => {
    const at = tabs.indexOf(event.target);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const tab = tabs.at(to % tabs.length);
    tab.focus();
    tab.click();
  };
  list.replaceChildren(...tabs);
  select(Math.max(keys.indexOf(wanted), 0));
}
