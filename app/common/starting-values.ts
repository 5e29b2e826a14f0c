// A material's source says which of its constants a form has made up, until the user has replaced each.
const note = /(?:^|\. )Starting values: replace (.*) with yours$/;

/** `started` holds the titles of those inputs. */
export function splitSource(source = ''): { origin: string; started: string[] } {
  const listed = note.exec(source)?.[1];
  const started = listed === 'them' ? ["Young's modulus", "Poisson's ratio"] : (listed?.split(', ') ?? []);
  return { origin: source.replace(note, ''), started };
}

export function joinSource(origin: string, started: string[]): string {
  const sentences = [origin, started.length > 0 ? `Starting values: replace ${started.join(', ')} with yours` : ''];
  return sentences.filter(Boolean).join('. ') || 'Your own values';
}
