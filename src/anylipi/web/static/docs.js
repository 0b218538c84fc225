// Starts Swagger UI on the /docs page.

const schema = await (await fetch("openapi.json")).json();
// Only the browser knows the full prefix if a reverse proxy strips a part of it.
const servers = [{ url: new URL(".", location.href).href.replace(/\/$/, "") }];

SwaggerUIBundle({
  dom_id: "#swagger-ui",
  spec: { ...schema, servers },
  tryItOutEnabled: true,
  // The write token stays in memory, and is gone after a reload.
  persistAuthorization: false,
  // The default is a service on swagger.io.
  validatorUrl: null,
});

// The token's box is a plain text input, which a browser would save in its autofill history.
addEventListener("focusin", ({ target }) => {
  if (target.matches(".auth-container input")) target.autocomplete = "off";
});
