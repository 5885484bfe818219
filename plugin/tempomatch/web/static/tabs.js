// A tab list that works from the keyboard, as the ARIA pattern has it.

import { button } from "./dom.js";

/** Fill `list` with a tab for each key and label, select one, and return them by key. */
export function showTabs(list, labels, onSelect, wanted) {
  const keys = labels.map(([key]) => key);
  const tabs = labels.map(([, label], index) =>
    button(label, () => select(index), { role: "tab" }),
  );

  function select(chosen) {
    tabs.forEach((tab, index) => {
      tab.ariaSelected = index === chosen;
      tab.tabIndex = index === chosen ? 0 : -1;
    });
    onSelect(...labels[chosen]);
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
  return new Map(keys.map((key, index) => [key, tabs[index]]));
}
