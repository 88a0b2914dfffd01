"""The JSON that the routes take and give, as pydantic models. The OpenAPI description is made from them."""
