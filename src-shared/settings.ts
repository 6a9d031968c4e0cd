import * as z from 'zod';
import { DECLARED_SETTINGS, type SettingDeclaration, type SettingName, type Settings } from './setting-values.ts';

export type { Settings };

function schemaOf(setting: SettingDeclaration): z.ZodType {
  switch (setting.kind) {
    case 'choice':
      return z.enum(setting.choices);
    case 'switch':
      return z.boolean();
    case 'number':
      return z.number().min(setting.range.min).max(setting.range.max);
    case 'count':
      return z.int().min(setting.range.min).max(setting.range.max).nullable();
    case 'patterns':
      return z.array(z.string().min(1).max(4096));
    case 'program':
      return z.string().min(1).nullable();
  }
}

const shape = Object.fromEntries(DECLARED_SETTINGS.map(([name, setting]) => [name, schemaOf(setting)])) as {
  [Name in SettingName]: z.ZodType<Settings[Name], Settings[Name]>;
};

/** Settings that replace the saved ones, for one command or for good. */
export const overridesSchema = z.strictObject(shape).partial();

export type Overrides = z.infer<typeof overridesSchema>;
