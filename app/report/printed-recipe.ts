// A recipe whose lines fit the page. One that the page had to wrap would no longer parse when it is copied.
import { Document, parseDocument, visit } from 'yaml';

/** Characters of a listing. The writer of YAML may pass its own width by a word. */
const [widest, lineWidth] = [100, 70];

function fits(text: string): boolean {
  return text.split('\n').every((line) => line.trimEnd().length <= widest);
}

function folded(document: Document): string {
  visit(document, {
    Scalar(_, scalar) {
      // Only between double quotes can a line end inside a word, such as a long path.
      if (typeof scalar.value === 'string' && /\S{30}/.test(scalar.value)) scalar.type = 'QUOTE_DOUBLE';
    },
  });
  return document.toString({ lineWidth });
}

/** The user's own text if it fits. Comments are left out only if one of them is too long. */
export function printedRecipe(recipe: string): string {
  if (fits(recipe)) return recipe;
  const document = parseDocument(recipe, { merge: true, logLevel: 'error' });
  const commented = folded(document);
  return fits(commented) ? commented : folded(new Document(document.toJS()));
}
