// What the inspector suggests. Anything else can be typed.

const words = (text: string): string[] => text.split(' ');
const table = (lists: Record<string, string>) => new Map(Object.entries(lists).map(([key, all]) => [key, words(all)]));

export const TAGS = words(
  'div span p a button h1 h2 h3 h4 h5 h6 section article header footer main nav aside ul ol li dl dt dd img figure ' +
    'figcaption form label input textarea select option fieldset legend table thead tbody tr th td strong em small ' +
    'code pre blockquote time details summary dialog video audio hr br',
);

const CONTROL = 'name required disabled';
const MEDIA = 'src controls autoplay loop muted preload';

const ATTRIBUTES = table({
  a: 'href target rel download hreflang',
  audio: MEDIA,
  blockquote: 'cite',
  button: 'type name value disabled form popovertarget',
  details: 'open name',
  dialog: 'open',
  fieldset: 'name disabled',
  form: 'action method enctype autocomplete novalidate',
  iframe: 'src width height loading allow sandbox',
  img: 'src alt width height loading srcset sizes',
  input: `type ${CONTROL} value placeholder checked readonly min max step minlength maxlength pattern autocomplete`,
  label: 'for',
  link: 'rel href type media',
  meta: 'name content charset',
  ol: 'start reversed',
  option: 'value selected disabled',
  progress: 'value max',
  script: 'src type defer async',
  select: `${CONTROL} multiple`,
  source: 'src srcset type media',
  td: 'colspan rowspan',
  textarea: `${CONTROL} placeholder rows readonly maxlength`,
  th: 'scope colspan rowspan',
  time: 'datetime',
  video: `${MEDIA} poster width height playsinline`,
});

const FOR_ANY = words('id class title role aria-label hidden tabindex lang style');

const SWITCHES = new Set(
  words(
    'required disabled checked readonly selected multiple hidden open novalidate controls autoplay loop muted ' +
      'playsinline reversed defer async autofocus inert',
  ),
);

const VALUES = table({
  'input type': 'text email password number checkbox radio date time search tel url range color file hidden',
  'button type': 'button submit reset',
  'a target': '_blank _self',
  'a rel': 'noopener noreferrer nofollow',
  'form method': 'get post dialog',
  'img loading': 'lazy eager',
  'th scope': 'col row',
});

const EVENTS = table({
  form: 'submit reset input change',
  input: 'input change keydown focus blur',
  textarea: 'input change keydown focus blur',
  select: 'change',
  details: 'toggle',
  dialog: 'close cancel',
});

const ANY_EVENTS = words('click dblclick keydown keyup pointerdown pointerenter pointerleave focusin focusout change');

export const attributesFor = (tag: string): string[] => [...(ATTRIBUTES.get(tag) ?? []), ...FOR_ANY];

export const valuesFor = (tag: string, attribute: string): string[] => VALUES.get(`${tag} ${attribute}`) ?? [];

/** Whether an attribute counts by being there. */
export const isSwitch = (attribute: string): boolean => SWITCHES.has(attribute);

export const eventsFor = (tag: string): string[] => [...new Set([...(EVENTS.get(tag) ?? []), ...ANY_EVENTS])];
