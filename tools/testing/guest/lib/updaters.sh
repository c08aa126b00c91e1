# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: make signed bundles for the product, and run SWUpdate and RAUC on them.
#
# For each UPDATER, "UPDATER_bundle LABEL" packs u-boot.img or root.img for that partition,
# and "UPDATER_install" installs it by the manual's command. With $NO_HOOK, a bundle lacks the
# manual's hook.

# shellcheck source=tools/testing/guest/lib/product.sh
. "$TOP/tools/testing/guest/lib/product.sh"

# SWUpdate has its sockets in /tmp, where the checkout or the cache may be too.
own_tmp() {
	local path

	[ ! -d /run/own-tmp ] || return 0
	mkdir /run/own-tmp
	for path in "$TOP" "$(realpath "$GUEST/../..")"; do
		[[ $path == /tmp/* ]] || continue
		mkdir -p "/run/own-$(cut -c2- <<<"$path")"
		mount --bind "$path" "/run/own-$(cut -c2- <<<"$path")"
	done
	mount --rbind /run/own-tmp /tmp
}

# The key, the certificate and the hook that both updaters use.
set_up_updaters() {
	own_tmp
	manual factory hook >hook.sh
	chmod +x hook.sh
	[ ! -e /etc/swupdate/cert.pem ] || return 0
	mkdir -p /etc/swupdate
	openssl req -config /dev/null -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \
		-subj /CN=product -keyout key.pem -out /etc/swupdate/cert.pem 2>/dev/null
}

# sw_description LABEL: a new root is also the next to boot.
sw_description() {
	case $1 in
	u-boot) manual updating sw-description | sed "${NO_HOOK:+/scripts:/d}" ;;
	root-a) manual updating sw-description-root | sed 's/root-b/root-a/; s/"B A"/"A B"/' ;;
	root-b) manual updating sw-description-root ;;
	esac
}

swupdate_bundle() {
	local files

	set_up_updaters
	echo product 1 >/etc/hwrevision
	sw_description "$1" >sw-description
	files=$(sed -n 's/.*filename = "\([^"]*\)".*/\1/p' sw-description | xargs)
	cp /etc/swupdate/cert.pem .
	sh -ec "$(manual updating pack | sed "s/^files=.*/files='$files'/")"
}

# SWUpdate unpacks into $TMPDIR, and then deletes files of those names there.
swupdate_install() {
	TMPDIR=/tmp replay updating swupdate
}

# rauc_bundle LABEL: RAUC itself chooses the root that is not running.
rauc_bundle() {
	set_up_updaters
	rm -rf bundle update.raucb
	mkdir bundle
	printf '[update]\ncompatible=product\n[bundle]\nformat=plain\n' >bundle/manifest.raucm
	if [ "$1" = u-boot ]; then
		cp u-boot.img hook.sh bundle
		manual updating rauc-manifest | sed "${NO_HOOK:+/^hooks=/d}"
	else
		cp root.img bundle
		printf '[image.rootfs]\nfilename=root.img\n'
	fi >>bundle/manifest.raucm
	rauc bundle --cert=/etc/swupdate/cert.pem --key=key.pem bundle update.raucb \
		>bundle.log 2>&1 || fail "$(<bundle.log)"
}

configure_rauc() {
	mkdir -p /etc/rauc /run/rauc
	cat >/etc/rauc/system.conf <<-END
		[system]
		compatible=product
		bootloader=uboot
		mountprefix=/run/rauc
		statusfile=/run/rauc/status
		[keyring]
		path=/etc/swupdate/cert.pem
		[slot.rootfs.0]
		device=$(partition root-a)
		type=nor
		bootname=A
		[slot.rootfs.1]
		device=$(partition root-b)
		type=nor
		bootname=B
		$(manual updating rauc-slot)
	END
	cat >/run/rauc/bus.conf <<-END
		<busconfig>
		<listen>unix:path=/run/rauc/bus</listen>
		<policy context="default">
		<allow own="*"/> <allow send_destination="*"/> <allow receive_sender="*"/>
		</policy>
		</busconfig>
	END
}

# rauc_install: RAUC's service and a bus for it run for this one command. $ROOT is the root
# that is running.
rauc_install() (
	export DBUS_SYSTEM_BUS_ADDRESS=unix:path=/run/rauc/bus

	configure_rauc
	trap 'kill $(jobs -p); wait' EXIT
	dbus-daemon --config-file=/run/rauc/bus.conf --nofork &
	sleep 1
	rauc service --override-boot-slot="${ROOT:-A}" >/run/rauc/log 2>&1 &
	sleep 1
	replay updating rauc
)
