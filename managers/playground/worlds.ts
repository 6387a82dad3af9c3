// A world can reach the background only once it is configured, and Chromium keeps at most 100
// configurations. So the one that was used longest ago makes way.
import { Queues } from '../../shared/queues.ts';

const MAX_WORLDS = 95;

export class Worlds {
  private readonly queues = new Queues();
  /** Least recently used first. */
  private configured = new Set<string>();

  /** `isPinned` tells the worlds of registered scripts, which may run at any time. */
  constructor(private readonly isPinned: (worldId: string) => boolean) {}

  load(): Promise<void> {
    return this.queues.run('', async () => {
      // The default world takes the scripts of a page that has used up its ten.
      await chrome.userScripts.configureWorld({ messaging: true });
      const worlds = await chrome.userScripts.getWorldConfigurations();
      this.configured = new Set(worlds.flatMap(({ worldId }) => (worldId ? [worldId] : [])));
    });
  }

  allowMessages(worldId: string): Promise<void> {
    return this.queues.run('', async () => {
      if (!this.configured.delete(worldId)) {
        const oldest = [...this.configured].find((id) => !this.isPinned(id));
        if (oldest && this.configured.size >= MAX_WORLDS) {
          await chrome.userScripts.resetWorldConfiguration(oldest);
          this.configured.delete(oldest);
        }
        await chrome.userScripts.configureWorld({ worldId, messaging: true });
      }
      this.configured.add(worldId);
    });
  }
}
