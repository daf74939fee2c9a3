import { setterNameOf } from '../../html/setters.ts';
import type { Setter } from './attributes.ts';
import { setCustom } from './properties.ts';
import { setChoice, setFlag, setLink, setOpen, setStyle, setValue } from './setters.ts';

/** For a live spread, whose attributes are not known until it runs. */
export function anySetter({ localName }: Element): (name: string) => Setter | undefined {
  const setters = { setChoice, setCustom, setFlag, setLink, setOpen, setStyle, setValue };
  return (name) => {
    const setter = setterNameOf(localName, name);
    return setter && setters[setter];
  };
}
