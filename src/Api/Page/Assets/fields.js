// Turns what is typed into edits. Text that could mean two things, such as 1,5, is refused.

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const GROUPED = /^-?\d{1,3}(,\d{3})+(\.\d+)?$/;

function number(text) {
  if (DECIMAL.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw { detail: `'${text}' is not a number. Type digits, with a point for decimals.` };
}

function whole(text) {
  if (Number.isSafeInteger(number(text))) return Number(text);
  throw { detail: `'${text}' is not a whole number of at most 15 digits.` };
}

const percent = text => Number((number(text.replace(/\s*%$/, '')) / 100).toPrecision(15));
const items = text => text.trim().split(/[,;]?\s+|;/);

/** By their count, since a field turns the line breaks of pasted cells into spaces. */
function square(numbers) {
  const size = Math.ceil(Math.sqrt(numbers.length));
  return Array.from({ length: size }, (_, row) => numbers.slice(row * size, (row + 1) * size));
}

/** By a field's data-kind. */
const readers = {
  text: text => text,
  whole,
  percent,
  flag: () => true,
  off: () => false,
  factor: text => number(text.replace(/^\*/, '')),
  amount: text => number(GROUPED.test(text) ? text.replaceAll(',', '') : text),
  rates: text => items(text).length > 1 ? items(text).map(percent) : percent(text),
  matrix: text => items(text).length > 1 ? square(items(text).map(number)) : number(text),
};

/**
 * A button's edits, a field's, or those of a form and all its fields.
 * @param {HTMLElement} control
 * @returns {import('./assumptions.js').Edit[]}
 * @throws {import('./service.js').Problem}
 */
export function editsOf(control) {
  const { edits = '[]', path, kind = 'text', blank } = control.dataset;
  if (!path) {
    checkWeights(control);
    return [...JSON.parse(edits), ...[...control.querySelectorAll('[data-path]')].flatMap(editsOf)];
  }

  const text = control.type === 'checkbox' && !control.checked ? '' : control.value.trim();
  control.ariaInvalid = null;
  if (!text) return blank ? JSON.parse(blank) : [{ path: JSON.parse(path) }];
  try {
    return [...JSON.parse(edits), { path: JSON.parse(path), value: readers[kind](text) }];
  } catch (problem) {
    control.ariaInvalid = 'true';
    throw problem;
  }
}

/** The service would refuse them too, but in shares, and they were typed as percentages. */
function checkWeights(form) {
  const typed = [...form.querySelectorAll('[data-weights] input')].map(field => field.value.trim()).filter(Boolean);
  const sum = Number((100 * typed.map(percent).reduce((all, next) => all + next, 0)).toFixed(4));
  if (typed.length && sum !== 100) throw { detail: `The weights add up to ${sum}%. Make them add up to 100%.` };
}

/** Typing in one of a form's choices empties the others. @param {HTMLElement} field */
export function keepOneChoice(field) {
  const chosen = field.closest('[data-choice]');
  for (const other of chosen ? field.form.querySelectorAll('[data-choice] input') : []) {
    if (!chosen.contains(other)) other.value = '';
  }
}
