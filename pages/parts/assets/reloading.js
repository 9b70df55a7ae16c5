// Keeps the token by which this tab finds its files after a reload, and shows it to the server when the app loads.
// It is in session storage, which no other tab reads. A duplicated tab starts with a copy.
const STORED_NAME = "hytasker_visit";
// The server reads cookies as a page connects. This one tells it to wait for the token, and gives nothing away.
const SIGN_COOKIE = "hytasker_holds_files";
const NO_VISIT = { token: "", holdsFiles: false };

function storedVisit() {
  try {
    return JSON.parse(sessionStorage.getItem(STORED_NAME)) ?? NO_VISIT;
  } catch {
    return NO_VISIT; // The browser allows no storage.
  }
}

// Returns whether the browser allowed it.
function store(visit) {
  try {
    sessionStorage.setItem(STORED_NAME, JSON.stringify(visit));
    return true;
  } catch {
    return false;
  }
}

function setCookie(text) {
  try {
    document.cookie = `${text}; Path=/; SameSite=Lax`;
  } catch {
    // The browser allows no cookies. The server then goes by other signs.
  }
}

function setSignIfHolding() {
  if (storedVisit().holdsFiles) setCookie(`${SIGN_COOKIE}=1`);
}

export default function ({ data, setStateValue }) {
  const earlier = storedVisit();
  if (!data.isSettled && (data.isAwaited || earlier.holdsFiles)) {
    setStateValue("earlier", earlier);
    return;
  }
  // The browser may unload a hidden tab before anybody has read of the loss. It must then be told again.
  if (data.tellsOfLoss && document.hidden) return;
  const isStored = store({ token: data.token, holdsFiles: data.holdsFiles });
  if (data.holdsFiles && !isStored && !data.knowsItCannotStore) setStateValue("cannot_store", true);
  if (data.holdsFiles) setSignIfHolding();
  else setCookie(`${SIGN_COOKIE}=; Max-Age=0`);
  // A tab with no files takes the cookie away from all, so one with files sets it again before it can be needed.
  window.hytaskerSetSign ??= setSignIfHolding;
  for (const event of ["focus", "pagehide"]) window.addEventListener(event, window.hytaskerSetSign);
}
