// @ts-check

/**
 * What the server's error page says, when its disk or database is in trouble. Empty for any other answer.
 * @param {Response | null} response
 */
export async function causeOfOutage(response) {
  if (response?.status !== 503) return "";
  const page = new DOMParser().parseFromString(await response.text().catch(() => ""), "text/html");
  return page.querySelector("[data-cause]")?.textContent ?? "The server is unavailable. Try again in a moment.";
}
