// Keeps the answer on show in step with the user's files and work.
import { edited } from './assumptions.js';
import { find, show } from './dom.js';
import { announce, clearProblems, showBusy, showProblem, showProgress } from './feedback.js';
import { setStops } from './grid.js';
import { recall, remember } from './memory.js';
import { mountReading } from './reading.js';
import { lines, post } from './service.js';
import { assuming, isAsSaved, newWork, viewing } from './work.js';

/** @typedef {{ html: string, assumptions: Object, headlines: Object, is_saved: boolean }} Answer */

export let work = newWork();

/** The answer on show, and the work that it answers. @type {{ answer: Answer, work: typeof work } | null} */
let shown = null;
let isRead = false;
let pending = new AbortController();

const reading = mountReading(find('#reading'), { post, onChange: bookChanged });

export const hasBook = () => reading.sources().length > 0;
export const hasAnswer = () => shown !== null;
export const hasUnsavedWork = () => hasBook() && work.past.length > 0 && !shown?.answer.is_saved;

/** The files and the work, as the page's routes take them. @param {Object} [more] */
export function form(more) {
  const { assumptions, previous, view, saved } = work;
  const stored = { name: saved?.name, opened: saved?.id, saved: isAsSaved(work) ? saved.id : null };
  const state = { assumptions, previous, view, ...stored, ...more };
  const data = reading.form();
  data.set('state', JSON.stringify(state));
  return data;
}

/** Starts again. @param {File[]} files @param {Partial<typeof work>} [given] */
export async function start(files, given) {
  work = newWork(given);
  isRead = false;
  dropAnswer();
  clearProblems();
  reading.clear();
  if (files.length) await addFiles(files);
  draw();
}

/** @param {File[]} files */
export async function addFiles(files) {
  if (hasBook()) work = viewing(work, { tab: 'data' });
  find('#welcome').hidden = true;
  find('#data').hidden = false;
  await reading.add(files);
}

export async function resume() {
  const kept = await recall().catch(() => null);
  work = kept?.work ?? work;
  if (kept?.sources.length) await reading.restore(kept.sources);
  draw();
}

/** @param {import('./assumptions.js').Edit[]} edits */
export function edit(edits) {
  const next = assuming(work, edited(work.assumptions ?? shown.answer.assumptions, edits));

  // A comment leaves on show the change that it explains.
  return edits.every(({ path }) => path.at(-1) === 'comment') ? update(next) : change(next);
}

/** Stops rolling forward, and keeps the judgements that were carried. */
export function detach() {
  const assumptions = shown?.answer.assumptions ?? work.assumptions ?? {};
  const owners = [[], ...Object.keys(assumptions.segments ?? {}).map(name => ['segments', name])];
  const edits = owners.flatMap(owner => ['hold', 'clear'].map(name => ({ path: [...owner, name] })));
  return update(newWork({ view: work.view, assumptions: edited(assumptions, edits) }));
}

/** Answers other assumptions, and shows how far the answer moved. @param {typeof work} next */
export const change = next => update(viewing(next, { before: shown?.answer.headlines }));

/**
 * Answers the work. A refusal puts back the work that the answer on show belongs to.
 * @param {typeof work} [next]
 * @returns {Promise<boolean>} Whether its answer is now on show.
 */
export async function update(next = work) {
  work = next;
  pending.abort();
  pending = new AbortController();
  const { signal } = pending;
  if (!isRead) {
    draw();
    return false;
  }

  clearProblems();
  showBusy(true);
  draw();
  try {
    const answer = await ask(signal);

    // A slow answer never replaces a newer one.
    signal.throwIfAborted();
    accept(answer);
    return true;
  } catch (problem) {
    if (signal.aborted) return false;
    cancel();
    showProblem(problem);
    return false;
  }
}

export function cancel() {
  pending.abort();
  work = shown?.work ?? work;
  showAnswer();
}

/** @returns {Promise<Answer>} */
async function ask(signal) {
  for await (const { progress, problem, answer } of lines(await post('page/review', form(), signal))) {
    if (problem) throw problem;
    if (answer) return answer;
    if (!signal.aborted) showProgress(progress);
  }
  throw { detail: 'The answer was cut short. Try again.' };
}

/** @param {Answer} answer */
function accept(answer) {
  // With one seed throughout, a change in the answer is not noise.
  if (work.assumptions && work.assumptions.seed == null) {
    work = { ...work, assumptions: { ...work.assumptions, seed: answer.assumptions.seed } };
  }
  shown = { answer, work };
  showAnswer();
  const warning = find('#workspace .serious') ? 'Read the warnings first. ' : '';
  announce(warning + (find('.headline .lead') ?? find('.headline')).textContent);
}

function bookChanged({ ok }) {
  isRead = ok && hasBook();

  // Someone who is mending the reading stays with it.
  const isMending = !ok || find('#data').contains(document.activeElement);
  if (isMending) work = viewing(work, { tab: hasBook() ? 'data' : undefined });

  // Figures from other data must not come back if these are refused or cancelled.
  if (shown) work = viewing(work, { before: undefined });
  shown = null;
  if (!isRead) dropAnswer();
  update();
}

function dropAnswer() {
  pending.abort();
  shown = null;
  show(find('#workspace'), '');
  showBusy(false);
}

function showAnswer() {
  show(find('#workspace'), shown?.answer.html ?? '');
  setStops();
  showBusy(false);
  draw();
}

/** Brings the frame around the answer up to date, and remembers the work. */
function draw() {
  const has = { book: hasBook(), answer: hasAnswer() };
  document.querySelectorAll('[data-needs]').forEach(button => { button.hidden = !has[button.dataset.needs]; });
  find('#undo').ariaDisabled = String(!work.past.length);
  find('#redo').ariaDisabled = String(!work.future.length);
  find('#welcome').hidden = has.book;
  find('#data').hidden = !has.book || Boolean(find('.panel:not(#panel-data)'));
  find('#unanswered').hidden = !isRead || has.answer || !find('#progress').hidden;
  find('#rolling').hidden = !work.previous;
  find('#previous').textContent = work.previous ?? '';
  find('#name').textContent = work.saved?.name ?? (has.book ? 'New review' : '');
  find('#standing').textContent = has.answer ? (shown.answer.is_saved ? 'Saved' : 'Not saved') : '';
  document.title = work.saved ? `${work.saved.name} · Bondy` : 'Bondy';
  remember({ work, sources: reading.sources() }).catch(() =>
    showProblem({ detail: 'This browser cannot keep your work over a reload. Save the review before you leave.' }));
}
