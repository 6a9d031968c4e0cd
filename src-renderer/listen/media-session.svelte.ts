import { coverUrl } from '../../src-shared/bridge.ts';
import { SKIP_SECONDS, type Player } from './player.svelte.ts';
import silenceUrl from './silence.opus';

function handlersFor(player: Player): [MediaSessionAction, MediaSessionActionHandler][] {
  return [
    ['play', () => player.resume()],
    ['pause', () => player.pause()],
    ['stop', () => player.close()],
    ['previoustrack', () => player.previous()],
    ['nexttrack', () => player.next()],
    ['seekbackward', ({ seekOffset = SKIP_SECONDS }) => player.skip(-seekOffset)],
    ['seekforward', ({ seekOffset = SKIP_SECONDS }) => player.skip(seekOffset)],
    ['seekto', ({ seekTime = 0 }) => player.seek(seekTime)],
  ];
}

/** Hands the player to the media keys and the system's own controls, for as long as the calling component lives. */
export function joinMediaSession(player: Player): void {
  const { mediaSession } = navigator;
  // Browsers offer those controls only to a page that plays a media element of five seconds or more.
  const silence = Object.assign(new Audio(silenceUrl), { loop: true });

  $effect(() => {
    const handlers = handlersFor(player);
    for (const [action, handler] of handlers) mediaSession.setActionHandler(action, handler);
    return () => {
      for (const [action] of handlers) mediaSession.setActionHandler(action, null);
      silence.removeAttribute('src');
      silence.load();
      mediaSession.metadata = null;
      mediaSession.playbackState = 'none';
    };
  });

  // The track's view is replaced at every change in the library, but these change only when their text does.
  const title = $derived(player.track?.title);
  const artist = $derived(player.track?.artist ?? undefined);
  const album = $derived(player.track?.albumTitle);
  const albumId = $derived(player.track?.albumId);
  $effect(() => {
    // Chromium takes artwork only from the web's own schemes.
    const artwork = albumId && location.protocol.startsWith('http') ? [{ src: coverUrl(albumId) }] : [];
    mediaSession.metadata = new MediaMetadata({ title, artist, album, artwork });
  });

  $effect(() => {
    mediaSession.playbackState = player.isPlaying ? 'playing' : 'paused';
    // If the browser refuses to play it, only the media keys are lost.
    if (player.isPlaying) silence.play().catch(() => {});
    else silence.pause();
  });

  const wholeSeconds = $derived(Math.floor(player.seconds));
  const duration = $derived(player.track?.audio?.durationSeconds ?? 0);
  $effect(() => mediaSession.setPositionState({ duration, position: Math.min(wholeSeconds, duration) }));
}
