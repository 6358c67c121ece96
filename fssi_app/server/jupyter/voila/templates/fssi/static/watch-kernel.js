// A page whose kernel has gone looks alive but answers nothing. Say so, and offer to reload.
(() => {
  const { baseUrl, kernelId } = JSON.parse(
    document.getElementById("jupyter-config-data").textContent,
  );

  function show(text) {
    document.getElementById("fssi-disconnected")?.remove();
    if (!text) return;
    const notice = Object.assign(document.createElement("div"), { id: "fssi-disconnected" });
    const button = Object.assign(document.createElement("button"), { textContent: "Reload" });
    button.onclick = () => location.reload();
    notice.setAttribute("role", "alert");
    notice.append(text, button);
    document.body.append(notice);
  }

  async function check() {
    try {
      const answer = await fetch(`${baseUrl}api/kernels/${kernelId}`);
      if ([403, 404].includes(answer.status)) {
        const { farewell } = await answer.json().catch(() => ({}));
        return show(farewell ?? "This page is no longer connected.");
      }
      show("");
    } catch {
      show("The server cannot be reached: it has been stopped, or the network is down.");
    }
    setTimeout(check, 4000);
  }

  setTimeout(check, 4000);
})();
