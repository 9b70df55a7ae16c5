// Tells the page's script of keys, and of clicks on things that are no widgets: a map's marks, a table's cells.
// Streamlit keeps only a widget's last value, so each value lists the latest signals, and none is lost in a hurry.
const MOST_KEPT = 200;
// Arrows move a caret, a slider or a choice there. A segmented control is left out, since a chapter is chosen by one.
const TAKES_ARROWS = 'input, textarea, select, [role="slider"], [role="listbox"], [data-testid="stDataFrame"]';

export default function ({ data, setStateValue }) {
  const log = (window.hytaskerSignalLog ??= []);

  function send(kind, value) {
    if (!data.kinds.includes(kind)) return;
    const serial = Math.max(Date.now(), (log.at(-1)?.[0] ?? 0) + 1);
    log.push([serial, kind, String(value)]);
    log.splice(0, log.length - MOST_KEPT);
    setStateValue("log", [...log]);
  }

  function onKey(event) {
    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
    if (!isPlain || !data.kinds.includes(event.key) || event.target.closest?.(TAKES_ARROWS)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    send(event.key, "");
  }

  function onClick(event) {
    const cell = event.target.closest?.("[data-cell]");
    if (cell) send("cell", cell.dataset.cell);
  }

  window.hytaskerSignals?.stop();
  const signals = {
    send,
    onKey,
    stop() {
      window.removeEventListener("keydown", onKey, true);
      window.removeEventListener("click", onClick);
      if (window.hytaskerSignals === signals) window.hytaskerSignals = null;
    },
  };
  window.hytaskerSignals = signals;
  window.addEventListener("keydown", onKey, true);
  window.addEventListener("click", onClick);
  return signals.stop;
}
