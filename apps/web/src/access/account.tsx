import { MIN_PASSWORD_LENGTH } from '@talkpath/admin-api';
import { useState } from 'react';
import { Done, Form, Trouble } from '../parts/form';
import { Failure, request } from '../rest/request';
import { useAction } from '../rest/use-answer';
import { useSession } from './session';

export function Account() {
  const { name, role, groups, unit, hasPassword, mayResetPassword, refresh } = useSession();
  const { run, busy, failure } = useAction();
  const [changed, setChanged] = useState(false);

  const change = ({ current, password, again }: Partial<Record<string, string>>, form: HTMLFormElement) =>
    run(async () => {
      setChanged(false);
      if (password !== again) throw new Failure('The two passwords differ.');
      await request('PUT', 'session/password', { body: { current, password } });
      form.reset();
      await refresh();
      setChanged(true);
    });

  return (
    <main className="door">
      <Form className="panel card" label="Password" onSubmit={change}>
        <h1>{name}</h1>
        <p className="quiet">
          Role: {role}
          {groups && `, for groups ${groups.join(', ')}`}
          <br />
          {unit ? `Radio ID on air: ${unit}` : 'No radio ID on air'}
        </p>
        <Trouble of={failure} />
        <Done words={changed && 'Your password is set.'} />
        <input hidden readOnly autoComplete="username" value={name} />
        {hasPassword && !mayResetPassword && (
          <label>
            Present password
            <input name="current" type="password" autoComplete="current-password" required />
          </label>
        )}
        <label>
          New password
          <input
            name="password"
            type="password"
            autoComplete="new-password"
            minLength={MIN_PASSWORD_LENGTH}
            required
          />
        </label>
        <label>
          The same again
          <input name="again" type="password" autoComplete="new-password" required />
        </label>
        <p className="quiet small">At least {MIN_PASSWORD_LENGTH} characters.</p>
        <button className="primary" disabled={busy}>
          Set password
        </button>
      </Form>
    </main>
  );
}
