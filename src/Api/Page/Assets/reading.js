// The files of a book, each with its own reading options. The service reads them and draws them.

const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

// Not every element has an id, and an empty one is no selector.
const withId = (root, id) => id ? root.querySelector(`#${CSS.escape(id)}`) : null;

const isPaste = name => /^paste/i.test(name);

export function mountReading(element, { post, onChange }) {
  let sources = [];
  let drawing = false;
  let pending = new AbortController();

  function form() {
    const data = new FormData();
    for (const { name, bytes, options } of sources) {
      data.append('file', new Blob([bytes]), name);
      data.append('reading', JSON.stringify(options));
    }
    return data;
  }

  // With no answer to draw, the files can still be removed.
  function failure(problem) {
    const detail = problem.detail ?? 'The service cannot be reached. Check that it is running, and try again.';
    const files = sources.map(({ name }, index) => {
      const remove = make('button', { type: 'button', name: 'remove', ariaLabel: `Remove ${name}` }, 'Remove');
      const file = make('div', { className: 'source-head' }, make('h3', {}, name), remove);
      file.dataset.source = index;
      return file;
    });
    const retry = make('button', { type: 'button', name: 'retry' }, 'Try again');
    return make('div', { className: 'reading' }, make('p', { className: 'refusal', role: 'alert' }, detail), ...files, retry);
  }

  function show(view) {
    const focused = element.contains(document.activeElement) && document.activeElement;

    // A section stays as the user left it, unless there is a new reason to open it.
    for (const after of view.querySelectorAll('details')) {
      const before = withId(element, after.id);
      after.dataset.wanted = after.open;
      if (before && (!after.open || before.dataset.wanted === 'true')) after.open = before.open;
    }
    const scrolled = [...element.querySelectorAll('.sheet[id]')].map(({ id, scrollLeft, scrollTop }) => [id, scrollLeft, scrollTop]);
    view.querySelectorAll('[data-source] :is(input, select)').forEach(control => {
      const { options } = sources[indexOf(control)];
      const { column } = control.dataset;
      control.value = (column ? options.columns?.[column] : options[control.name]) ?? '';
    });

    // What is being typed is not yet an option, and must outlive the drawing.
    const typing = focused && focused.matches('input') && withId(view, focused.id);
    if (typing) typing.value = focused.value;
    drawing = true;
    element.replaceChildren(view);
    drawing = false;
    for (const [id, left, top] of scrolled) withId(view, id)?.scrollTo(left, top);
    view.querySelectorAll('.sheet').forEach(sheet => reveal(sheet.querySelector('.at-fault')));
    if (focused) (withId(view, focused.id) ?? view.querySelector('select, button'))?.focus({ preventScroll: true });
  }

  // Only the grid scrolls, not the page.
  function reveal(cell) {
    if (!cell) return;
    const sheet = cell.closest('.sheet');
    sheet.scrollTo(cell.offsetLeft - (sheet.clientWidth - cell.offsetWidth) / 2, cell.offsetTop - sheet.clientHeight / 2);
  }

  async function read() {
    pending.abort();
    const { signal } = pending = new AbortController();
    if (!sources.length) {
      element.replaceChildren();
      element.ariaBusy = 'false';
      onChange({ ok: false });
      return;
    }

    element.ariaBusy = 'true';
    let view;
    try {
      // The service encodes every user's text in this fragment.
      const template = make('template', { innerHTML: await (await post('page/reading', form(), signal)).text() });
      view = template.content.firstElementChild;
    } catch (problem) {
      view = failure(problem);
    }
    if (signal.aborted) return;
    show(view);
    element.ariaBusy = 'false';
    onChange({ ok: 'ok' in view.dataset });
  }

  function unusedName(name) {
    let unused = name;
    for (let count = 2; sources.some(source => source.name === unused); count++) unused = name.replace(/(\.\w+)?$/, ` ${count}$1`);
    return unused;
  }

  // The bytes are copied, because a browser cannot read a file again once it has been edited.
  async function add(files) {
    const added = await Promise.all([...files].map(async file => ({ name: file.name, bytes: await file.arrayBuffer() })));
    for (const { name, bytes } of added) {
      const earlier = !isPaste(name) && sources.find(source => source.name === name);
      if (earlier) earlier.bytes = bytes;
      else sources.push({ name: unusedName(name), bytes, options: {} });
    }
    await read();
  }

  const indexOf = control => Number(control.closest('[data-source]')?.dataset.source);

  function correct(target) {
    const source = sources[indexOf(target)];
    if (!source || drawing) return;
    const { column } = target.dataset;
    const owner = column ? source.options.columns ??= {} : source.options;
    const key = column ?? target.name;
    const before = owner[key];
    const text = target.value.trim();
    if (text === '') delete owner[key];
    else owner[key] = 'number' in target.dataset && /^\d+$/.test(text) ? Number(text) : text;
    if (column && !Object.keys(owner).length) delete source.options.columns;

    // Another sheet has other columns.
    if (key === 'sheet' && owner[key] !== before) delete source.options.columns;
    if (owner[key] !== before) read();
  }

  // A field that was redrawn while it was being typed in reports no change when it is left.
  element.addEventListener('change', ({ target }) => correct(target));
  element.addEventListener('focusout', ({ target }) => target.matches('input') && correct(target));

  element.addEventListener('click', ({ target }) => {
    const button = target.closest('[data-source] button, [name=retry]');
    if (button?.name === 'locate') {
      const cell = button.closest('[data-source]').querySelector('.at-fault');
      cell.closest('details')?.setAttribute('open', '');
      reveal(cell);
      cell.focus();
    }
    if (button?.name === 'remove') {
      sources.splice(indexOf(button), 1);

      // Until the next drawing, the other files' controls would point at the wrong ones.
      element.querySelectorAll('[data-source]').forEach(file => file.removeAttribute('data-source'));
    }
    if (button?.name === 'reset') sources[indexOf(button)].options = {};
    if (button?.name === 'set') Object.assign(sources[indexOf(button)].options, JSON.parse(button.value));
    if (['remove', 'reset', 'set', 'retry'].includes(button?.name)) read();
  });

  const copies = list => list.map(source => ({ ...source, options: structuredClone(source.options) }));

  return {
    add,
    form,
    sources: () => copies(sources),
    restore(saved) {
      sources = copies(saved);
      return read();
    },
    clear() {
      pending.abort();
      sources = [];
      element.replaceChildren();
      element.ariaBusy = 'false';
    },
  };
}
