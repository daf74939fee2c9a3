<script>
const { order } = $props();
</script>

<tr class="order{order.late ? ' late' : ''}">
  <td><a href="/orders/{order.id}">{order.id}</a></td>
  <td>{order.customer}</td>
  <td>{order.date}</td>
  <td class="number">{order.items}</td>
  <td class="number">{order.total}</td>
  <td>{order.status}</td>
</tr>
