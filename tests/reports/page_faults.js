// Gives the number of figures that the page shows, and what a reader could not read on it.
(windowWidth) => {
  const SMALLEST_PX = 9;
  const faults = [];
  document.querySelectorAll("details").forEach((details) => (details.open = true));
  if (document.documentElement.scrollWidth > windowWidth) faults.push("the page scrolls sideways");

  const pictures = [...document.querySelectorAll("svg")].filter((svg) => svg.checkVisibility());
  for (const picture of pictures) {
    const edge = picture.getBoundingClientRect();
    const earlier = [];
    for (const text of picture.querySelectorAll("text")) {
      const [words, box] = [text.textContent, text.getBoundingClientRect()];
      const { a, b } = text.getScreenCTM();
      const sizePx = parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
      if (sizePx < SMALLEST_PX) faults.push(`too small: ${words}`);
      const beyond = [edge.left - box.left, box.right - edge.right, edge.top - box.top, box.bottom - edge.bottom];
      if (Math.max(...beyond) > 0.5) faults.push(`cut off: ${words}`);
      // The box of slanted text is mostly empty, and that of any text has some air.
      if (a !== 0 && Math.abs(b / a) > 0.1 && Math.abs(b / a) < 10) continue;
      for (const [otherWords, other] of earlier) {
        const across = Math.min(box.right, other.right) - Math.max(box.left, other.left);
        const down = Math.min(box.bottom, other.bottom) - Math.max(box.top, other.top);
        if (Math.min(across, down) > 0.25 * sizePx) faults.push(`${otherWords} covers ${words}`);
      }
      earlier.push([words, box]);
    }
  }

  // What can be scrolled to is not cut off.
  for (const element of document.querySelectorAll("body *:not(svg, svg *)")) {
    const style = getComputedStyle(element);
    const isHidden = (overflow) => overflow === "hidden" || overflow === "clip";
    const cutsAcross = isHidden(style.overflowX) && element.scrollWidth > element.clientWidth;
    const cutsDown = isHidden(style.overflowY) && element.scrollHeight > element.clientHeight;
    if (cutsAcross || cutsDown || element.getBoundingClientRect().left < 0) {
      faults.push(`cut off: ${element.textContent.slice(0, 80)}`);
    }
  }
  return [pictures.length, faults];
}
