/** The IPC channels between the preload script and the main process. */
export const Channel = {
  invoke: 'evengain:invoke',
  pickFolders: 'evengain:pick-folders',
  showInFolder: 'evengain:show-in-folder',
  showContextMenu: 'evengain:show-context-menu',
  event: 'evengain:event',
  menuAction: 'evengain:menu-action',
} as const;
