export const MAX_OFFSET_DB = 24;
