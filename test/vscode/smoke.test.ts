import assert from 'node:assert/strict';
import * as vscode from 'vscode';

describe('the built extension', () => {
  it('activates in VS Code for the Web', async () => {
    assert.equal(vscode.env.uiKind, vscode.UIKind.Web);
    const extension = vscode.extensions.all.find(({ id }) => id.endsWith('.monkeybridge'));
    assert.ok(extension, 'VS Code did not load the extension');
    await extension.activate();
    assert.equal(extension.isActive, true);
  });
});
