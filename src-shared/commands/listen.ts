export const listenCommands = {};
