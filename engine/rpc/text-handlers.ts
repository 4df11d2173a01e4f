import type { Session } from '../workspace/session.ts';
import type { Router } from './router.ts';

export function handleText(router: Router, session: Session): void {
  void [router, session];
}
