import type { Component } from 'svelte';

/** A Lucide icon, imported by its own path so that the build need not read them all. */
export type Icon = Component<{ size?: number; strokeWidth?: number }>;
