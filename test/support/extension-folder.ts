import { tempFolder } from './temp-folder.ts';

/** An unpacked extension with a translated name and a background that runs `script`. */
export function extensionFolder(name: string, script = '') {
  return tempFolder({
    'manifest.json': JSON.stringify({
      manifest_version: 3,
      name: '__MSG_name__',
      version: '0.0.1',
      default_locale: 'en',
      background: { service_worker: 'background.js' },
    }),
    '_locales/en/messages.json': JSON.stringify({ name: { message: name } }),
    'background.js': script,
  });
}
