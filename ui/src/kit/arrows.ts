// An attachment that lets Up and Down move among the marked items inside an element.

export function arrowsThrough(selector: string) {
  return (list: HTMLElement) => {
    const move = (event: KeyboardEvent) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      const items = [...list.querySelectorAll<HTMLElement>(selector)];
      const at = items.findIndex((item) => item === event.target);
      if (!step || at < 0) return;
      event.preventDefault();
      items[at + step]?.focus();
    };
    list.addEventListener('keydown', move);
    return () => list.removeEventListener('keydown', move);
  };
}
