// Drives the workbench as a keyboard would, because vscode.dev offers no other way to install.

const INSTALL_COMMAND = 'workbench.extensions.action.installExtensionFromLocation';
// "No matching commands" is a row too, but has no button to set a key.
const COMMAND_ROW = '.quick-input-list .monaco-list-row:has(.action-item)';
const STEP_MS = 10_000;
const RETYPE_MS = 2000;
const COMMAND_MS = 45_000;
const POLL_MS = 200;

export async function until(condition: () => unknown, timeoutMs: number): Promise<boolean> {
  const end = Date.now() + timeoutMs;
  while (!(await condition())) {
    if (Date.now() > end) return false;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  return true;
}

/** Whether each step showed what it should. The command's id matches in any display language. */
export async function typeInstallCommand(location: string): Promise<boolean> {
  const paletteOpen = (): boolean => {
    if (!input()?.value.startsWith('>')) press('F1', 112);
    return input()?.value.startsWith('>') ?? false;
  };
  if (!(await until(paletteOpen, STEP_MS))) return false;
  const rows = (): number => document.querySelectorAll(COMMAND_ROW).length;
  const narrowed = (): boolean => rows() > 0 && rows() < 4;
  // The workbench registers the command late in its start, and lists it only when asked again.
  const found = (): Promise<boolean> => {
    type('>');
    type(`>${INSTALL_COMMAND}`);
    return until(narrowed, RETYPE_MS);
  };
  if (!(await until(found, COMMAND_MS))) return false;
  press('Enter', 13);
  if (!(await until(() => input()?.value === '', STEP_MS))) return false;
  type(location);
  press('Enter', 13);
  return true;
}

function input(): HTMLInputElement | undefined {
  const box = document.querySelector<HTMLInputElement>(
    '.quick-input-widget .quick-input-box input',
  );
  return box?.checkVisibility() ? box : undefined;
}

function type(text: string): void {
  const box = input();
  if (box) box.value = text;
  box?.dispatchEvent(new Event('input', { bubbles: true }));
}

function press(key: string, keyCode: number): void {
  const target = input() ?? document.querySelector('.monaco-workbench');
  const init = { key, code: key, keyCode, bubbles: true, cancelable: true };
  for (const type of ['keydown', 'keyup']) target?.dispatchEvent(new KeyboardEvent(type, init));
}
