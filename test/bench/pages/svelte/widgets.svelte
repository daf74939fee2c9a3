<script>
import Badge from './badge.svelte';
import Link from './link.svelte';
import Stat from './stat.svelte';

const { user, profile, orders, returns, spent, since, plan, city, status } = $props();
</script>

<nav>
  <Link href="/" label="Shop" />
  <Link href="/orders" label="Orders" />
  <Link href={profile} label={user.name} />
</nav>
<dl>
  <Stat label="Orders" value={orders} />
  <Stat label="Returns" value={returns} />
  <Stat label="Spent" value={spent} />
  <Stat label="Member since" value={since} />
</dl>
<p>
  <Badge text={plan} tone="loud" />
  <Badge text={city} />
  <Badge text={status} />
</p>
