// @ts-check
// A form with much typing in it is sent only once the server is known to be there and the sign-in to hold.

const TOKEN = "[name=csrfmiddlewaretoken]";
const secret = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];

/**
 * @param {HTMLFormElement} form
 * @param {() => void} beforeSending
 */
export function whenSignedIn(form, beforeSending) {
  let knownSecret = secret();
  let checked = false;

  /** @returns {Promise<"" | "signed-out" | "unreachable">} */
  async function obstacle() {
    try {
      const response = await fetch(location.pathname, { redirect: "manual", cache: "no-store", signal: AbortSignal.timeout(30_000) });
      if (response.type === "opaqueredirect" || response.status === 403) return "signed-out";
      if (!response.ok) return "unreachable";
      // Signing in again ends the form's token. Otherwise it stays, since it tells the server of a form sent twice.
      if (secret() !== knownSecret) {
        const page = new DOMParser().parseFromString(await response.text(), "text/html");
        form.querySelector(TOKEN)?.setAttribute("value", page.querySelector(TOKEN)?.getAttribute("value") ?? "");
        knownSecret = secret();
      }
      return "";
    } catch {
      return "unreachable";
    }
  }

  async function send() {
    form.ariaBusy = "true";
    const found = await obstacle();
    form.ariaBusy = null;
    for (const notice of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-obstacle]"))) {
      notice.hidden = notice.dataset.obstacle !== found;
      if (!notice.hidden) notice.scrollIntoView({ block: "center" });
    }
    if (found) return;
    checked = true;
    form.requestSubmit();
    checked = false;
  }

  form.addEventListener("submit", (event) => {
    if (checked) return beforeSending();
    event.preventDefault();
    event.stopPropagation();
    if (!form.ariaBusy) send();
  });
}
