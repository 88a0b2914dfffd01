// The service's token. It arrives after the # of the printed address, which no server or proxy is sent.
// It is kept in localStorage, which belongs to this port alone; a cookie would go to every server on the host.

export const token = () => localStorage.getItem("token");
export const keepToken = (text) => localStorage.setItem("token", text);

function takeFromAddress() {
  const [, given] = location.hash.match(/^#token=([!-~]+)$/) ?? [];
  if (!given) return;
  keepToken(decodeURIComponent(given));
  history.replaceState(history.state, "", location.pathname);
}

takeFromAddress();
addEventListener("hashchange", takeFromAddress);
