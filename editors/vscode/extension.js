const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const [command, ...args] = workspace.getConfiguration("lifelex").get("command");
  client = new LanguageClient("lifelex", "Lifelex", { command, args }, {
    documentSelector: [
      { scheme: "file", language: "law" },
      { scheme: "untitled", language: "law" },
    ],
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.{law,law.txt,csv}") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
