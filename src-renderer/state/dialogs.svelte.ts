import type { Component } from 'svelte';

/** A dialog ends by calling `onclose`, with its answer if it has one. */
export interface DialogProps<Answer = never> {
  onclose: (answer?: Answer) => void;
}

interface OpenDialog {
  component: Component<DialogProps>;
  props: DialogProps;
}

type AnswerOf<Props extends DialogProps> = Parameters<Props['onclose']>[0];

export class Dialogs {
  /** The last one is on top. */
  stack = $state.raw<OpenDialog[]>([]);

  /** Resolves when the dialog closes, to undefined if it was dismissed. */
  open<Props extends DialogProps>(
    component: Component<Props>,
    props: Omit<Props, 'onclose'>,
  ): Promise<AnswerOf<Props>> {
    return new Promise((resolve) => {
      const onclose = (answer: AnswerOf<Props>): void => {
        this.stack = this.stack.filter((other) => other !== dialog);
        resolve(answer);
      };
      const dialog = { component, props: { ...props, onclose } } as unknown as OpenDialog;
      this.stack = [...this.stack, dialog];
    });
  }
}
