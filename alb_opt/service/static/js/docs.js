import { token } from "./token.js";

// The online validator is off: this page calls no other host.
const swagger = window.SwaggerUIBundle({
  url: "openapi.json",
  dom_id: "#api",
  validatorUrl: null,
  deepLinking: true,
  onComplete: () => token() && swagger.preauthorizeApiKey("HTTPBearer", token()),
});
