<script>
import Item from './item.svelte';
import Stat from './stat.svelte';

const { user, email, city, plan, status, since, orders, returns, spent, points } = $props();
</script>

<ul>
  <Item text={user.name} />
  <Item text={email} />
  <Item text={city} />
  <Item text={plan} />
  <Item text={status} />
  <Item text={since} />
</ul>
<dl>
  <Stat label="Orders" value={orders} />
  <Stat label="Returns" value={returns} />
  <Stat label="Spent" value={spent} />
  <Stat label="Points" value={points} />
</dl>
