import AudioWaveform from '@lucide/svelte/icons/audio-waveform';
import Play from '@lucide/svelte/icons/play';
import type { TrackView } from '../../src-shared/views.ts';
import type { Action } from '../actions/action.ts';

/** A track that is waiting to be measured counts, since playing or inspecting it has it measured first. */
function hasSound({ measuring, gain }: TrackView): boolean {
  return measuring || gain !== null;
}

export const listenActions: Action[] = [
  {
    label: 'Play',
    icon: Play,
    group: 'listen',
    inToolbar: true,
    onArtwork: true,
    appliesTo: ({ kind, track }) => kind !== 'library' && (!track || hasSound(track)),
    run: ({ track, selection }, { player }) => (track ? player.playTrack(track) : player.playSelection(selection)),
  },
  {
    label: 'Inspect',
    icon: AudioWaveform,
    group: 'listen',
    inToolbar: true,
    appliesTo: ({ track }) => track !== undefined && hasSound(track),
    run: ({ track }, { navigation }) => navigation.go({ page: 'inspect', trackId: track!.id }),
  },
];
