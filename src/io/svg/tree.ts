import { SaxesParser } from 'saxes';
import { InputError, messageOf } from '../../messages/errors.ts';

export interface Element {
  readonly name: string;
  /** These include the attributes that the element's style and the style sheets set. */
  readonly attributes: Record<string, string | undefined>;
  readonly children: Element[];
}

/** Parses SVG as plain data. Nothing in it runs, and nothing that it refers to is loaded. */
export function parseSvg(text: string): { root: Element; byId: Map<string, Element> } {
  const parser = new SaxesParser();
  const all: Element[] = [];
  const open: Element[] = [];
  let sheet = '';
  const readSheet = (part: string): void => {
    if (open.at(-1)?.name === 'style') sheet += part;
  };
  // Illustrator names its namespaces and styles by entities. Only short, literal ones are taken.
  parser.on('doctype', (doctype) => {
    for (const [, name, value] of doctype.matchAll(/<!ENTITY\s+([\w.-]+)\s+"([^"&<]{0,200})"/g))
      parser.ENTITIES[name] = value;
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name: name.replace(/^svg:/, ''), attributes: { ...attributes }, children: [] };
    open.at(-1)?.children.push(element);
    open.push(element);
    all.push(element);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', readSheet);
  parser.on('cdata', readSheet);
  try {
    parser.write(text.trim()).close();
  } catch (error) {
    throw new InputError(
      `The SVG is damaged or cut short, at ${messageOf(error).replace(/\.$/, '')}. Export it again.`,
    );
  }
  if (all[0].name !== 'svg') throw new InputError('It is XML or HTML, but not SVG. Export the drawing as plain SVG.');

  const rules = rulesOf(sheet);
  for (const { name, attributes } of all) {
    const { id, class: classes = '', style = '' } = attributes;
    const selectors = [name, ...classes.split(/\s+/).map((each) => `.${each}`), `#${id}`];
    Object.assign(attributes, ...selectors.map((selector) => rules.get(selector)), declarationsOf(style));
  }
  return { root: all[0], byId: new Map(all.map((element) => [`#${element.attributes.id}`, element])) };
}

/**
 * Reads a style sheet's rules by selector. Only a lone name, class or id ever matches, which is all that drawing
 * programs write.
 */
function rulesOf(sheet: string): Map<string, Record<string, string>> {
  const rules = new Map<string, Record<string, string>>();
  for (const rule of sheet.replace(/\/\*.*?(\*\/|$)/gs, '').split('}')) {
    const [selectors, body = ''] = rule.split('{');
    for (const selector of selectors.split(',').map((each) => each.trim()))
      rules.set(selector, { ...rules.get(selector), ...declarationsOf(body) });
  }
  return rules;
}

function declarationsOf(style: string): Record<string, string> {
  const pairs = style.split(';').map((each) => each.split(':').map((part) => part.trim()));
  return Object.fromEntries(pairs.filter((pair) => pair.length === 2));
}
