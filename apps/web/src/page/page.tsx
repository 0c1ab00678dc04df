import type { Permission } from '@talkpath/admin-api';
import { Component, type ComponentType, type ReactNode } from 'react';
import { Account } from '../access/account';
import { useSession } from '../access/session';
import { Noc } from '../board/noc';
import { DemoBar } from '../demo/demo-bar';
import { ConsoleProvider } from '../dispatch/console';
import { Dispatch } from '../dispatch/dispatch';
import { History } from '../history/history';
import { Reports } from '../history/reports';
import { LiveProvider } from '../live/live';
import { Trouble } from '../parts/form';
import { Provisioning } from '../provisioning/provisioning';
import { Scope } from '../scope/scope';
import { Masthead } from './masthead';
import { Notices } from './notices';
import { useRoute } from './route';

/** Those with a title are in the masthead. */
const PAGES: { step: string; title?: string; needs: Permission; Body: ComponentType }[] = [
  { step: 'noc', title: 'NOC', needs: 'watch', Body: Noc },
  { step: 'dispatch', title: 'Dispatch', needs: 'dispatch', Body: Dispatch },
  { step: 'history', title: 'History', needs: 'read-history', Body: History },
  { step: 'reports', title: 'Reports', needs: 'read-history', Body: Reports },
  { step: 'instruments', title: 'Instruments', needs: 'watch', Body: Scope },
  { step: 'provisioning', title: 'Provisioning', needs: 'edit-plan', Body: Provisioning },
  { step: 'account', needs: 'account', Body: Account },
];

export function Page() {
  const { can, role } = useSession();
  const [step = role === 'dispatcher' ? 'dispatch' : 'noc'] = useRoute().steps;
  const allowed = PAGES.filter(({ needs }) => can(needs));
  const { Body = Missing } = allowed.find((page) => page.step === step) ?? {};
  const titles = Object.fromEntries(allowed.flatMap((page) => (page.title ? [[page.step, page.title]] : [])));
  return (
    <LiveProvider>
      <ConsoleProvider>
        <Masthead pages={titles} current={step} />
        <Notices />
        <Bulkhead key={step}>
          <Body />
        </Bulkhead>
        {can('control-demo') && (step === 'noc' || step === 'dispatch') && <DemoBar />}
      </ConsoleProvider>
    </LiveProvider>
  );
}

const Missing = () => (
  <main>
    <Trouble of="There is no such page for your role." />
  </main>
);

/** A fault in one page must not take the emergency banner with it. */
class Bulkhead extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    reportError(error);
    return { error };
  }

  override render() {
    const { error } = this.state;
    if (!error) return this.props.children;
    return (
      <main>
        <Trouble of={`This page has failed (${error.message}). Reload it.`} />
      </main>
    );
  }
}
