import assert from 'node:assert/strict';
import { executableCandidates, hasDisplay, namedCandidates, userDataFolders } from './locations.ts';

const linux = { platform: 'linux', env: { HOME: '/home/a', PATH: '/bin::/snap/bin' } } as const;
const mac = { platform: 'darwin', env: { HOME: '/Users/a' } } as const;
const windows = {
  platform: 'win32',
  env: { LOCALAPPDATA: 'C:\\Local', 'PROGRAMFILES(X86)': 'C:\\Program Files (x86)' },
} as const;

describe('browser locations', () => {
  it("searches Linux's PATH, and not the current folder for an empty entry", () => {
    const candidates = executableCandidates(linux);
    assert.deepEqual(candidates.slice(0, 2), ['/bin/google-chrome', '/snap/bin/google-chrome']);
    assert.ok(candidates.includes('/snap/bin/chromium'));
    assert.ok(candidates.every((path) => path.startsWith('/')));
  });

  it('searches both Applications folders on macOS', () => {
    assert.deepEqual(executableCandidates(mac).slice(0, 2), [
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      '/Users/a/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ]);
  });

  it('searches the program folders on Windows', () => {
    const candidates = executableCandidates(windows);
    assert.equal(candidates[0], 'C:\\Local\\Google\\Chrome\\Application\\chrome.exe');
    assert.ok(
      candidates.includes('C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe'),
    );
  });

  for (const [system, named, expected] of [
    [linux, 'firefox', ['/bin/firefox', '/snap/bin/firefox', 'firefox']],
    [linux, './a.app', ['./a.app']],
    [
      mac,
      'firefox',
      [
        'firefox',
        ...['', '/Users/a'].map((it) => `${it}/Applications/Firefox.app/Contents/MacOS/firefox`),
      ],
    ],
    [mac, '/A/B c.app/', ['/A/B c.app/Contents/MacOS/B c', '/A/B c.app/Contents/MacOS/firefox']],
    [windows, 'D:\\b\\chrome.EXE', ['D:\\b\\chrome.EXE']],
    [
      windows,
      'Firefox',
      [
        'Firefox.exe',
        ...['C:\\Program Files (x86)', 'C:\\Local'].map(
          (it) => `${it}\\Mozilla Firefox\\firefox.exe`,
        ),
      ],
    ],
  ] as const) {
    it(`reads --browser ${named} on ${system.platform}`, () =>
      assert.deepEqual(namedCandidates(named, system), expected));
  }

  it('knows the user-data folders of each system', () => {
    assert.deepEqual(
      [linux, mac, windows].map((system) => userDataFolders(system)[0]),
      [
        '/home/a/.config/google-chrome',
        '/Users/a/Library/Application Support/Google/Chrome',
        'C:\\Local\\Google\\Chrome\\User Data',
      ],
    );
    const moved = { ...linux, env: { ...linux.env, XDG_CONFIG_HOME: '/config' } };
    assert.equal(userDataFolders(moved)[1], '/config/chromium');
  });

  it('makes up no path from a missing variable', () => {
    for (const platform of ['linux', 'win32'] as const) {
      assert.deepEqual(executableCandidates({ platform, env: {} }), []);
      assert.deepEqual(userDataFolders({ platform, env: {} }), []);
    }
  });

  it('asks for a display on Linux alone', () => {
    const wayland = { ...linux, env: { WAYLAND_DISPLAY: 'wayland-0' } };
    assert.deepEqual([linux, wayland, mac, windows].map(hasDisplay), [false, true, true, true]);
  });
});
