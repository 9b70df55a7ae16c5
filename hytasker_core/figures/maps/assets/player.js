// Plays the day on all of a page's maps at once, with no word to a server. day.js paints each map.
// `mount` draws the button. Its bar of controls floats over the page, so it moves nothing and outlives any redrawing.
window.hytaskerPlayer ??= (() => {
  const PLAYING_MS = 16000, SLIDER_STEPS = 200, LAST_MINUTE = 24 * 60 - 1;
  const LONGEST_STEP_MS = 1000; // A tab that was hidden carries on where it was.
  const WATCH_MS = 400; // A page that is redrawn lacks its button for less than this.
  const TAKES_SPACE = 'input:not([type="range"]), textarea, select, button, summary, a, [contenteditable], [role]:not(main, section)';
  const icon = (path) => `<svg viewBox="0 0 12 12" aria-hidden="true"><path d="${path}"/></svg>`;
  const PLAY = icon("M2.5 1l8 5-8 5z"), PAUSE = icon("M2 1h3v10H2zM7 1h3v10H7z");
  const BAR = `
    <button type="button" class="toggle"></button>
    <b class="clock"></b>
    <input type="range" min="0" max="${SLIDER_STEPS}" aria-label="Time of day">
    <button type="button" class="leave">Back to the result</button>
    <span class="phase" aria-live="polite"></span>
    <span class="key"><i class="waiting"></i>Waiting <i class="worker"></i>Worker</span>`;

  const days = (window.hytaskerDays ??= new Set());
  let opener = null; // The page's button.
  let run = null; // The open bar, and how far its day has come. Null while the maps show the result.

  // How the playing time is shared out over the day, as `Pace` in timeline.py has it.
  function paceOf(timelines) {
    const least = (pick, among) => Math.min(...among.map(pick)), most = (pick, among) => Math.max(...among.map(pick));
    const start = least((day) => day.start, timelines), end = most((day) => day.end, timelines);
    const routes = timelines.map((day) => day.routes).filter(Boolean);
    const first = routes.length ? least(([leaves]) => leaves, routes) : start;
    const last = routes.length ? most(([, ends]) => ends, routes) : end;
    const otherSeconds = first - start + (end - last);
    const otherShare = Math.min(otherSeconds / (end - start), 1 - least((day) => day.leastRoutesShare, timelines));
    const before = otherSeconds && (otherShare * (first - start)) / otherSeconds;
    const shares = [0, before, before + 1 - otherShare, 1], seconds = [start, first, last, end];
    const { phases } = timelines[0], hasRecruits = timelines.some((day) => day.hasRecruitsAtWork);
    return {
      secondAt(progress) {
        const next = shares.findIndex((share) => share > progress);
        if (next < 0) return end;
        const part = (progress - shares[next - 1]) / (shares[next] - shares[next - 1]);
        return seconds[next - 1] + part * (seconds[next] - seconds[next - 1]);
      },
      phaseAt(second) {
        if (routes.length && first <= second && second <= last) return phases.routes;
        return hasRecruits ? phases.recruits : phases.quiet;
      },
    };
  }

  function clockText(second) {
    const minutes = Math.min(Math.floor(second / 60), LAST_MINUTE);
    return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
  }

  function setText(element, text) {
    if (element.textContent !== text) element.textContent = text;
  }

  function paint() {
    const second = run.pace.secondAt(run.progress), isOver = run.progress >= 1;
    const clock = clockText(second), phase = isOver ? "The result" : run.pace.phaseAt(second);
    for (const day of days) day.show(isOver ? null : second);
    run.slider.value = run.progress * SLIDER_STEPS;
    run.slider.ariaValueText = `${clock}, ${phase}`;
    setText(run.bar.querySelector(".clock"), clock);
    setText(run.bar.querySelector(".phase"), phase);
    run.bar.classList.toggle("over", isOver);
  }

  function setPlaying(isPlaying) {
    cancelAnimationFrame(run.frame);
    run.isPlaying = isPlaying;
    const label = isPlaying ? "Pause" : "Play";
    Object.assign(run.toggle, { innerHTML: isPlaying ? PAUSE : PLAY, ariaLabel: label, title: `${label} (Space)` });
    if (!isPlaying) return;
    if (run.progress >= 1) run.progress = 0;
    let before = null;
    const step = (now) => {
      run.progress = Math.min(1, run.progress + Math.min(now - (before ?? now), LONGEST_STEP_MS) / PLAYING_MS);
      before = now;
      paint();
      if (run.progress < 1) run.frame = requestAnimationFrame(step);
      else setPlaying(false);
    };
    run.frame = requestAnimationFrame(step);
  }

  function play() {
    if (!days.size) return;
    if (!run) open();
    setPlaying(true);
    run.toggle.focus({ preventScroll: true });
  }

  function toggle() {
    if (run) setPlaying(!run.isPlaying);
    else play();
  }

  function listDays() {
    const timelines = [...days].map((day) => day.timeline);
    return { pace: paceOf(timelines), ids: timelines.map((timeline) => timeline.id) };
  }

  function open() {
    const bar = Object.assign(document.createElement("div"), { className: "day-bar", innerHTML: BAR });
    Object.assign(bar, { role: "group", ariaLabel: "Play the day" });
    run = {
      bar,
      toggle: bar.querySelector(".toggle"),
      slider: bar.querySelector("input"),
      ...listDays(),
      progress: 0,
      watch: setInterval(watch, WATCH_MS),
    };
    run.toggle.onclick = toggle;
    run.slider.oninput = () => {
      run.progress = run.slider.value / SLIDER_STEPS;
      setPlaying(false);
      paint();
    };
    bar.querySelector(".leave").onclick = close;
    bar.onkeydown = (event) => event.key === "Escape" && close();
    document.body.append(bar);
    matchTheme();
    paint();
  }

  function close() {
    const hadFocus = run.bar.contains(document.activeElement);
    cancelAnimationFrame(run.frame);
    clearInterval(run.watch);
    run.bar.remove();
    run = null;
    for (const day of days) day.show(null);
    for (const heading of document.querySelectorAll("[data-running]")) heading.removeAttribute("data-running");
    if (hadFocus) opener.focus({ preventScroll: true });
  }

  // Closes the bar once its page has gone.
  function watch() {
    if (!opener.isConnected && run.wasAbandoned) return close();
    run.wasAbandoned = !opener.isConnected;
    matchTheme();
  }

  // The bar stands outside the app's themed part, so it goes by the colour of the text around the button.
  function matchTheme() {
    if (!opener.isConnected) return;
    const { color, fontFamily } = getComputedStyle(opener.parentElement);
    const [red, green, blue] = color.match(/[\d.]+/g).map(Number);
    run.bar.classList.toggle("dark", red + green + blue > 384);
    run.bar.style.fontFamily = fontFamily;
  }

  // A map that loads late joins in, and so does one that is redrawn with the same day, as with other layers.
  // One that is replaced by another day ends the playing.
  function onDaysChanged() {
    if (opener) opener.disabled = !days.size;
    if (!run) return;
    run.hasLostAMap ||= days.size < run.ids.length;
    if ([...days].some((day) => !run.ids.includes(day.timeline.id))) {
      if (run.hasLostAMap) return close();
      Object.assign(run, listDays());
    }
    paint();
  }

  function canScroll(element) {
    if (!element) return false;
    const scrolls = element === document.scrollingElement || /auto|scroll/.test(getComputedStyle(element).overflowY);
    return (scrolls && element.scrollHeight > element.clientHeight + 1) || canScroll(element.parentElement);
  }

  // Space plays and pauses, unless it would press the control in focus, or scroll a page on which nothing is playing.
  function onKey(event) {
    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || event.repeat);
    if (event.key !== " " || !isPlain || !opener?.isConnected) return;
    if (event.composedPath()[0].matches?.(TAKES_SPACE) || (!run && canScroll(opener))) return;
    event.preventDefault();
    toggle();
  }

  function mount(holder) {
    opener ??= Object.assign(document.createElement("button"), {
      type: "button",
      className: "day-opener",
      innerHTML: `${PLAY}Play the day`,
      onclick: play,
    });
    opener.disabled = !days.size;
    if (opener.parentNode !== holder) holder.append(opener);
  }

  window.addEventListener("hytasker:days", onDaysChanged);
  window.addEventListener("keydown", onKey);
  return { mount, onKey };
})();
