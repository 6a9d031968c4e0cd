import type { Page } from '../../../src-shared/commands/command.ts';
import type { reviewCommands, ReviewSummary } from '../../../src-shared/commands/review.ts';
import { Problem } from '../../../src-shared/problem.ts';
import type { Finding, Review } from '../../changes/review/review.ts';
import type { Handlers, Services } from '../services.ts';

/** A browser tab that is closed cannot close its review, and a review of a large library takes much memory. */
const MOST_OPEN = 3;

export interface Reviews {
  /** Sums up a dry run, and keeps its findings for the handlers. */
  open(findings: Finding[], notes: string[]): Promise<ReviewSummary>;
  handlers: Handlers<typeof reviewCommands>;
}

function pageOf<Row>(rows: Row[], { offset, limit = Infinity }: { offset: number; limit?: number }): Page<Row> {
  return { total: rows.length, rows: rows.slice(offset, offset + limit) };
}

export function createReviews({ library, catalogue }: Services): Reviews {
  const kept = new Map<number, Review>();
  let count = 0;

  function reviewOf(id: number): Review {
    const review = kept.get(id);
    if (!review) throw new Problem('not-found', 'This review is no longer kept. Close it and review again.');
    return review;
  }

  return {
    async open(findings, notes) {
      const { Review } = await import('../../changes/review/review.ts');
      await catalogue.exactSnapshot();
      const review = await Review.of(findings, library);
      kept.set(++count, review);
      for (const id of [...kept.keys()].slice(0, -MOST_OPEN)) kept.delete(id);
      return { id: count, ...review.summary, notes };
    },
    handlers: {
      'review.albums': ({ id, focus, ...span }) => pageOf(reviewOf(id).albums(focus), span),
      'review.files': ({ id, place, focus, ...span }) => pageOf(reviewOf(id).files(place, focus), span),
      'review.close': ({ id }) => {
        kept.delete(id);
        return null;
      },
    },
  };
}
