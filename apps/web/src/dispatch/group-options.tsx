import { useSession } from '../access/session';
import { groupName } from '../live/words';
import { useConsole } from './console';

const MAX_CHOICES = 1_000;

/** The groups that the user may use, for a `select`. */
export function GroupOptions({ prefix = '' }: { prefix?: string }) {
  const { groups } = useConsole();
  const { groups: allowed } = useSession();
  return [...groups.values()]
    .filter(({ id }) => allowed?.includes(id) ?? true)
    .slice(0, MAX_CHOICES)
    .map((group) => (
      <option key={group.id} value={group.id}>
        {prefix + groupName(group)}
      </option>
    ));
}
