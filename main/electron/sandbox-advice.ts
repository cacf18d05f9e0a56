import { existsSync, readFileSync } from "node:fs";

const APPARMOR_SWITCH = "/proc/sys/kernel/apparmor_restrict_unprivileged_userns";
const PROFILE = "/etc/apparmor.d/gridfleet";

/** What Chromium says when it may not create the namespaces of its sandbox. */
export const SANDBOX_FAULT =
  /SUID sandbox helper|No usable sandbox|Failed to move to new namespace|FATAL:\S*(credentials|zygote_host_impl_linux)\.cc/;

const appArmorRestricts = (): boolean =>
  existsSync(APPARMOR_SWITCH) && readFileSync(APPARMOR_SWITCH, "utf8").trim() === "1";

/** Why the sandbox of `executable` cannot start on Linux, and how an administrator allows it. */
export function sandboxAdvice(executable: string, isAppArmor = appArmorRestricts()): string {
  if (!isAppArmor)
    return (
      "This system does not let your user create the user namespaces that Chromium's sandbox needs, and GridFleet " +
      "does not run without it. An administrator can allow them with the kernel settings user.max_user_namespaces " +
      "and kernel.unprivileged_userns_clone, or in the settings of the container."
    );
  // AppArmor reads the path as a pattern.
  const path = executable.replace(/[\\"*?[\]{}^]/g, "\\$&");
  return `AppArmor keeps it from creating the user namespaces that Chromium's sandbox needs, as it does by default
from Ubuntu 24.04 on, and GridFleet does not run without the sandbox. To allow them for this one program, run:

sudo tee ${PROFILE} <<'END'
abi <abi/4.0>,
include <tunables/global>
profile gridfleet "${path}" flags=(unconfined) {
  userns,
}
END
sudo apparmor_parser --replace ${PROFILE}
`;
}
