// The view lives after the # of the address.

export const settings = () => new URLSearchParams(location.hash.slice(1));

/** The address with these settings changed. An empty value gives a setting its default. */
export function linkTo(changes) {
  const next = settings();
  for (const [name, value] of Object.entries(changes)) {
    if (value === "") next.delete(name);
    else next.set(name, value);
  }
  return `#${next}`;
}

export function change(changes, { isPassing = false } = {}) {
  // Each position of a slider would otherwise be a step of the Back button.
  if (isPassing) location.replace(linkTo(changes));
  else location.assign(linkTo(changes));
}
