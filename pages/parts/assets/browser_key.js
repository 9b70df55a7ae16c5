// Gives this browser a random key, by which the server finds this browser's stored campaigns.
// The server reads the cookie when the page connects. Local storage is the fallback if a proxy drops cookies.
const NAME = "hytasker_key";
const LONGEST_COOKIE_SECONDS = 400 * 24 * 3600;
const isKey = (text) => /^[0-9a-f]{64}$/.test(text ?? "");

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined; // The browser allows no storage.
  }
}

function storedKey() {
  const inCookie = attempt(() => document.cookie.match(`(?:^|; )${NAME}=([^;]*)`)[1]);
  return [inCookie, attempt(() => localStorage.getItem(NAME))].find(isKey);
}

function newKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(32));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export default function ({ data, setStateValue }) {
  const key = storedKey() ?? newKey();
  const secure = location.protocol === "https:" ? "; Secure" : "";
  attempt(() => (document.cookie = `${NAME}=${key}; Max-Age=${LONGEST_COOKIE_SECONDS}; Path=/; SameSite=Strict${secure}`));
  attempt(() => localStorage.setItem(NAME, key));
  if (!data.is_known) setStateValue("value", storedKey() ?? "");
}
