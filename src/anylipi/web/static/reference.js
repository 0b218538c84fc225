// Sends a route's form, and shows the answer under it.

for (const form of document.forms) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const url = new URL(form.action);
    url.search = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
    const output = form.querySelector("output");
    try {
      const response = await fetch(url);
      const answer = JSON.stringify(await response.json(), null, 2);
      output.textContent = `GET ${url}\n${response.status}\n\n${answer}`;
    } catch (error) {
      output.textContent = `GET ${url}\n${error.message}`;
    }
  });
}
