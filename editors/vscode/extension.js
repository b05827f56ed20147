const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const server = { command: workspace.getConfiguration("fl").get("path"), args: ["lsp"] };
  client = new LanguageClient("fl", "fl", server, { documentSelector: [{ language: "fl" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
