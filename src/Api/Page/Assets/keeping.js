// Saving, reopening and rolling forward; downloads; and assumptions from a file.
import { find, show } from './dom.js';
import { announce, clearProblems } from './feedback.js';
import { change, form, hasUnsavedWork, start, update, work } from './review.js';
import { post, request } from './service.js';
import { assuming } from './work.js';

/** @typedef {{ id: string, name: string }} Listed */

const DOWNLOAD_KEPT_MS = 60_000;

export const mayLeave = () => !hasUnsavedWork() || confirm('Leave this review? Its changes are not saved.');

/** @param {string} id */
export function openDialog(id) {
  clearProblems();
  find(`#${id}`).showModal();
}

export function askName() {
  find('#save-name').value = work.saved?.name ?? '';
  openDialog('save');
}

/** @param {string} name */
export async function save(name, overwrite = name === work.saved?.name) {
  try {
    const { id, assumptions } = await (await post('page/save', form({ name, overwrite }))).json();
    find('#save').close();
    await update({ ...work, assumptions, saved: { id, name, assumptions } });
    announce(`Saved as ${name}.`);
  } catch (problem) {
    if (problem.code !== 'name_taken') throw problem;
    if (confirm(`A review named '${name}' exists. Replace it?`)) await save(name, true);
  }
}

export async function list() {
  show(find('#saved-list'), await (await request('page/saved')).text());
  openDialog('saved');
}

/** Its triangle becomes the page's file, so that the work outlives the stored review. @param {Listed} listed */
export async function reopen({ id, name }) {
  if (!mayLeave()) return;
  const { assumptions, previous } = await (await request(`page/saved/${id}`)).json();
  const triangle = await (await request(`review/${id}/triangle`)).blob();
  find('#saved').close();
  await start([new File([triangle], 'saved-data.json')], { assumptions, previous, saved: { id, name, assumptions } });
}

/** @param {Listed} listed */
export async function roll({ name }) {
  if (!mayLeave()) return;
  find('#saved').close();
  await start([], { assumptions: null, previous: name });
  find('#welcome .drop').focus();
}

/** @param {Listed} listed */
export async function remove({ id, name }) {
  if (!confirm(`Delete '${name}'? This cannot be undone.`)) return;
  await request(`review/${id}`, { method: 'DELETE' });
  await list();
  find('#saved button').focus();
  if (work.saved?.id === id) await update({ ...work, saved: undefined });
}

/** @param {'xlsx' | 'html' | 'assumptions' | 'json'} format */
export async function download(format) {
  const response = await post('page/download', form({ format }));
  const href = URL.createObjectURL(await response.blob());
  const ending = format === 'assumptions' ? '-assumptions.json' : `.${format}`;
  Object.assign(document.createElement('a'), { href, download: (work.saved?.name ?? 'review') + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_KEPT_MS);
  find('#downloads').close();
}

/** @param {File} file */
export async function loadAssumptions(file) {
  const assumptions = await (await request('page/assumptions', { method: 'POST', body: file })).json();
  const loaded = { seed: work.assumptions?.seed, ...assumptions };
  await change(assuming(work, work.previous ? await overCarried(loaded) : loaded));
}

/** A file adds to the carried assumptions, as it does in the command. @param {Object} assumptions */
async function overCarried(assumptions) {
  const state = { assumptions, is_partial: true, saved: null, format: 'assumptions' };
  return (await post('page/download', form(state))).json();
}
