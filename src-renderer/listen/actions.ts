import AudioWaveform from '@lucide/svelte/icons/audio-waveform';
import Play from '@lucide/svelte/icons/play';
import type { Action } from '../actions/action.ts';

export const listenActions: Action[] = [
  {
    label: 'Play',
    icon: Play,
    group: 'listen',
    inToolbar: true,
    onArtwork: true,
    appliesTo: ({ kind, track }) => kind !== 'library' && track?.audio !== null,
    run: ({ track, selection }, { player }) => (track ? player.playTrack(track) : player.playSelection(selection)),
  },
  {
    label: 'Inspect',
    icon: AudioWaveform,
    group: 'listen',
    inToolbar: true,
    appliesTo: ({ track }) => Boolean(track?.audio),
    run: ({ track }, { navigation }) => navigation.go({ page: 'inspect', trackId: track!.id }),
  },
];
