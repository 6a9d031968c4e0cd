export interface Choice<Value> {
  value: Value;
  label: string;
}

/** The choices of a record of labels, in its order. */
export function choicesOf<Value extends string>(labels: Record<Value, string>): Choice<Value>[] {
  return (Object.keys(labels) as Value[]).map((value) => ({ value, label: labels[value] }));
}
