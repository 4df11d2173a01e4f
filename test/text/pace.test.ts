import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Pace } from '../../engine/text/indexing/pace.ts';

test('indexing pauses for searches, throttles for work, and hurries for whoever waits', () => {
  let now = 0;
  const pace = new Pace(() => now);
  const speedAt = (time) => ((now = time), pace.speed);
  assert.equal(speedAt(0), 'full');
  pace.userSearched();
  pace.userWorked();
  assert.deepEqual([speedAt(500), speedAt(1000), speedAt(3500)], ['paused', 'throttled', 'full']);

  pace.userSearched();
  pace.waiters++;
  assert.equal(pace.speed, 'full');
  pace.waiters--;
  for (; now < 7000; now += 250) pace.userSearched();
  assert.equal(pace.speed, 'throttled', 'searches that never stop do not stop it for good');
});

test('while throttled only the leading worker gets turns, and while paused none does', async () => {
  let now = 0;
  const pace = new Pace(() => now);
  const turns = [];
  pace.userSearched();
  pace.userWorked();
  const [leading, other] = [true, false].map((leads) =>
    pace.turn(leads, () => false).then(() => turns.push([leads, now])),
  );
  await new Promise((resolve) => setTimeout(resolve, 120));
  now = 1000;
  await leading;
  now = 5000;
  await other;
  assert.deepEqual(turns, [
    [true, 1000],
    [false, 5000],
  ]);
});
