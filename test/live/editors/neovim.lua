-- Does in Neovim what a user would, and prints what it saw as JSON.
local seen = {}

local function wait_for(what, test)
  assert(vim.wait(60000, test, 20), "timed out: " .. what)
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, "not found: " .. pattern)
end

local function findings()
  return vim.tbl_map(function(each) return each.code end, vim.diagnostic.get(0))
end

vim.cmd.edit("app.py")
wait_for("the server", function() return #vim.lsp.get_clients({ bufnr = 0 }) > 0 end)

vim.cmd([[%s/Input("city"/Input("citty"/]])
wait_for("a finding", function() return #findings() > 0 end)
go_to("citty")
vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title == "Use `city`" end })
seen.findings = findings()
wait_for("the quick fix", function() return #findings() == 0 end)

go_to([[Input("\zscity]])
vim.lsp.buf.definition()
wait_for("the jump", function() return vim.api.nvim_get_current_line():find("Dropdown") ~= nil end)
seen.definition = vim.trim(vim.api.nvim_get_current_line())

vim.lsp.inlay_hint.enable()
wait_for("hints", function() return #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0 end)
seen.hint = vim.lsp.inlay_hint.get({ bufnr = 0 })[1].inlay_hint.label

go_to("ElementById")
wait_for("tokens", function() return #(vim.lsp.semantic_tokens.get_at_pos() or {}) > 0 end)
seen.token = vim.lsp.semantic_tokens.get_at_pos()[1].type

go_to([[target="\zssave]])
vim.lsp.buf.rename("keep")
wait_for("the rename", function() return vim.api.nvim_get_current_line():find("keep") ~= nil end)
vim.cmd("silent wall")

io.stdout:write(vim.json.encode(seen))
