-- Starts `fl lsp` for .fl files.
local config = { name = "fl", cmd = { "fl", "lsp" } }
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.fl",
  callback = function(event)
    vim.bo[event.buf].filetype = "fl"
    vim.bo[event.buf].commentstring = "// %s"
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
    if type(vim.lsp.inlay_hint) == "table" then
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    end
  end,
})
