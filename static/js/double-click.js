// @ts-check
// When the next page comes quickly, the second half of a double click lands on it. The server cannot know that for a
// repeat, and a button in the same place would approve the next test, or enable the user who was just disabled.

let sawFirstClick = false;

document.addEventListener(
  "click",
  (event) => {
    if (event.detail === 1) sawFirstClick = true;
    if (event.detail < 2 || sawFirstClick) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);
