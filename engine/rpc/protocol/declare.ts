// A message is declared once: its name, the schema that validates its params, and the type of its result.
import * as v from 'valibot';

export interface Request<Params, Result> {
  method: string;
  params: v.GenericSchema<unknown, Params>;
  /** Never set; it carries the type. */
  result?: Result;
}

export interface Notification<Params> {
  method: string;
  /** Never set; it carries the type. */
  params?: Params;
}

export function request<Params>(
  method: string,
  params: v.GenericSchema<unknown, Params>,
): { returning<Result>(): Request<Params, Result> } {
  return { returning: () => ({ method, params }) };
}

export function notification<Params>(method: string): Notification<Params> {
  return { method };
}

export const noParams = v.object({});

export const pathParam = v.pipe(
  v.string(),
  v.nonEmpty('the path is empty'),
  v.maxLength(32_767, 'the path is too long'),
  v.excludes('\0', 'the path holds a NUL character'),
);

export const limitParam = v.pipe(v.number(), v.integer(), v.minValue(0));
