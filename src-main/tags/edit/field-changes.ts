import type { FieldChange, GainField } from '../../../src-shared/gain-tags.ts';

/** Fields are the same thing if they differ at most in the case of their keys and in their text. */
export function identityOf({ place, slot, key, part = '' }: Omit<GainField, 'text' | 'value'>): string {
  return `${place}:${slot}:${key.toUpperCase()}:${part}`;
}

function take(fields: GainField[], matches: (field: GainField) => boolean): GainField | undefined {
  const index = fields.findIndex(matches);
  return index < 0 ? undefined : fields.splice(index, 1)[0];
}

/** Each field that is changed, added or removed. A key that only changes its case is listed, in its new spelling. */
export function fieldChanges(before: GainField[], after: GainField[]): FieldChange[] {
  const gone = [...before];
  const fresh = after.filter(
    (field) =>
      !take(gone, (old) => identityOf(old) === identityOf(field) && old.key === field.key && old.text === field.text),
  );
  const named = ({ place, key, part }: GainField): Omit<FieldChange, 'before' | 'after'> => ({
    place,
    key,
    ...(part && { part }),
  });
  const written = fresh.map((field) => ({
    ...named(field),
    before: take(gone, (old) => identityOf(old) === identityOf(field))?.text ?? null,
    after: field.text,
  }));
  return [...written, ...gone.map((field) => ({ ...named(field), before: field.text, after: null }))];
}
