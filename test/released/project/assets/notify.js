window.addEventListener("focus", () => {
  dash_clientside.set_props("banner", { hidden: true }); // relay-lint: ignore[unknown-id]
  // relay-lint: ignore[unknown-id]
  dash_clientside.set_props("toast", { hidden: true });
});
