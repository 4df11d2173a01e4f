// Joins declared methods to their handlers: validates params, and turns faults into JSON-RPC errors.
import * as v from 'valibot';
import { ErrorCodes, ResponseError, type CancellationToken, type MessageConnection } from 'vscode-jsonrpc/node';
import { CancelledError, causeOf, UserError } from '../platform/errors.ts';
import { describeIssue } from '../platform/json-file.ts';
import { log, logFile } from '../platform/log.ts';
import type { Notification, Request } from './protocol/declare.ts';

const REQUEST_CANCELLED = -32800;
const REQUEST_FAILED = -32803;

/** `signal` is made when first read, because most requests never need one. */
export interface Call {
  readonly signal: AbortSignal;
}

type Handler<Params, Result> = (params: Params, call: Call) => Result | Promise<Result>;

function callFor(token: CancellationToken): Call {
  let controller: AbortController | undefined;
  return {
    get signal() {
      if (!controller) {
        const abort = (): void => controller?.abort(new CancelledError());
        controller = new AbortController();
        if (token.isCancellationRequested) abort();
        else token.onCancellationRequested(abort);
      }
      return controller.signal;
    },
  };
}

function responseErrorFor(method: string, error: unknown): ResponseError {
  if (error instanceof CancelledError) return new ResponseError(REQUEST_CANCELLED, error.message);
  if (error instanceof UserError) return new ResponseError(REQUEST_FAILED, error.message);
  log(`${method} failed`, error);
  return new ResponseError(ErrorCodes.InternalError, `${method} failed: ${causeOf(error)}. See ${logFile()}`);
}

/** Clients send the one object bare, in an array or, when it is empty, not at all. */
function soleObject(params: unknown): unknown {
  return (Array.isArray(params) && params.length <= 1 ? params[0] : params) ?? {};
}

export class Router {
  private readonly routes = new Map<string, (params: unknown, call: Call) => unknown>();

  constructor(private readonly connection: MessageConnection) {
    connection.onRequest((method, params, token) => this.dispatch(method, params, token));
    // Any method may be sent as a notification, by a client that wants no answer.
    connection.onNotification(async (method, params) => {
      await this.dispatch(method, params, undefined);
    });
  }

  handle<Params, Result>(request: Request<Params, Result>, handler: Handler<Params, NoInfer<Result>>): void {
    this.routes.set(request.method, (params, call) => {
      const object = soleObject(params);
      const invalid = (why: string): ResponseError =>
        new ResponseError(ErrorCodes.InvalidParams, `Invalid params for ${request.method}: ${why}`);
      if (typeof object !== 'object' || Array.isArray(object)) return invalid('they must be one object');
      const parsed = v.safeParse(request.params, object);
      return parsed.success ? handler(parsed.output, call) : invalid(describeIssue(parsed.issues[0]));
    });
  }

  notify<Params>(notification: Notification<Params>, params: Params): void {
    try {
      this.connection.sendNotification(notification.method, params).catch(() => {});
    } catch {
      // The client has gone, and the engine is about to follow.
    }
  }

  private async dispatch(method: string, params: unknown, token: CancellationToken | undefined): Promise<unknown> {
    const route = this.routes.get(method);
    if (!route) return new ResponseError(ErrorCodes.MethodNotFound, `There is no method ${method}.`);
    try {
      if (token?.isCancellationRequested) throw new CancelledError();
      return await route(params, token ? callFor(token) : { signal: new AbortController().signal });
    } catch (error) {
      return responseErrorFor(method, error);
    }
  }
}
